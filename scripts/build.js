// Bundles src into dist, and web into dist/web. Libraries that every start needs are inlined, because resolving their
// hundreds of files costs more than the rest of start-up; all others load from node_modules on first use.
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { buildHook } from './build-hook.js';
import { buildBytecode, buildProgram } from './build-program.js';

const INLINED =
  /^(@modelcontextprotocol\/sdk|zod|yaml|gray-matter|micromatch|commander|fastest-levenshtein|markdown-it|luxon|moment|diff|porter2|@orama\/stemmers)(\/|$)/;

const workers = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.worker.ts'));
const entries = ['library.ts', ...workers].map((file) => join('src', file));

const externalUnlessInlined = {
  name: 'external-unless-inlined',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./#]/ }, ({ path, importer, kind }) =>
      kind === 'entry-point' || importer.includes('node_modules') || INLINED.test(path)
        ? undefined
        : { external: true },
    );
  },
};

// Parts of inlined libraries that Palace never reaches, and that would be compiled at every start.
const UNUSED = [
  [/zod[\\/]v4[\\/]locales[\\/]index\.js$/, "export { default as en } from './en.js';"],
  [/sdk[\\/]dist[\\/]esm[\\/]validation[\\/]ajv-provider\.js$/, 'export class AjvJsonSchemaValidator {}'],
  [/gray-matter[\\/]lib[\\/]engines\.js$/, 'module.exports = {};'],
];

const withoutUnused = {
  name: 'without-unused',
  setup(bundler) {
    for (const [filter, contents] of UNUSED) bundler.onLoad({ filter }, () => ({ contents }));
  },
};

function licences(inputs) {
  const folders = new Set(inputs.map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]).filter(Boolean));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
}

rmSync('dist', { recursive: true, force: true });
const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  metafile: true,
  logLevel: 'error',
  plugins: [externalUnlessInlined, withoutUnused],
};
const modules = build({
  ...forNode,
  entryPoints: [...entries.map((file) => ({ in: file, out: basename(file, '.ts') })), ...(await buildHook())],
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  // Inlined CommonJS libraries call require() for Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
});
const launcher = build({
  ...forNode,
  entryPoints: { palace: 'src/palace.ts', compiled: 'src/adapters/cli/compiled.ts' },
  outdir: 'dist',
  format: 'esm',
});
const program = buildProgram(forNode, (name) => INLINED.test(name));
const page = build({
  entryPoints: { app: 'web/main.tsx', index: 'web/index.html', icon: 'web/icon.svg' },
  outdir: 'dist/web',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  metafile: true,
  logLevel: 'error',
});
const inputs = (await Promise.all([modules, launcher, program, page])).flatMap(({ metafile }) =>
  Object.keys(metafile.inputs),
);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licences(inputs).join('\n\n'));
chmodSync('dist/palace.js', 0o755);
buildBytecode();
