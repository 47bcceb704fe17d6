// The command line and the servers as one script with its bytecode: see src/adapters/cli/compiled.ts.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

/** A client's first moments. What they compile is what the bytecode holds. */
const OPENING = [
  {
    id: 1,
    method: 'initialize',
    params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'build', version: '1' } },
  },
  { method: 'notifications/initialized' },
  { id: 2, method: 'tools/list' },
  { id: 3, method: 'tools/call', params: { name: 'palace_recall', arguments: { query: 'tide gauge readings' } } },
];

/** Writes dist/program.js, and returns esbuild's result. `isInlined` says which packages are bundled. */
export async function buildProgram(options, isInlined) {
  const importsThroughLoader = {
    name: 'imports-through-loader',
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        loader: 'ts',
        contents: readFileSync(path, 'utf8').replace(/(?<=await )import(?=\('([^.'][^']*)'\))/g, (keyword, name) =>
          isInlined(name) ? keyword : '__load',
        ),
      }));
    },
  };
  const result = await build({
    ...options,
    entryPoints: ['src/adapters/cli/main.ts'],
    outfile: 'dist/program.js',
    write: false,
    format: 'iife',
    globalName: '__program',
    supported: { 'dynamic-import': false },
    plugins: [...options.plugins, importsThroughLoader],
    define: { 'import.meta.url': '__url' },
    banner: { js: "(function (__url, require, __load) { 'use strict';" },
    footer: { js: 'return __program; })' },
  });
  writeFileSync('dist/program.js', result.outputFiles[0].contents);
  return result;
}

/** Serves the sample vault for a moment, in a home of its own, and keeps what V8 compiled. */
export function buildBytecode() {
  const home = mkdtempSync(join(tmpdir(), 'palace-build-'));
  const { status, stderr } = spawnSync(process.execPath, ['scripts/keep-bytecode.js'], {
    input: OPENING.map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`).join(''),
    env: {
      HOME: home,
      USERPROFILE: home,
      PALACE_VAULTS: `${resolve('test-vault')}:sample:ro`,
      PALACE_INDEX_PATH: home,
      PALACE_EMBED_PROVIDER: 'none',
    },
    timeout: 60_000,
  });
  rmSync(home, { recursive: true, force: true });
  if (status !== 0) console.warn(`No bytecode was kept, so Palace will start more slowly.\n${stderr}`);
}
