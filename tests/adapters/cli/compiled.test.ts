import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isolatedEnvironment, temporaryFolder } from '../../support/folders.js';

describe("the program's bytecode", () => {
  it('is taken by the Node that built it', () => {
    const probe = `import { createRequire } from 'node:module';
      import { loadProgram } from './dist/compiled.js';
      const program = new URL('dist/program.js', import.meta.url);
      console.log(loadProgram(program, createRequire(program)).script.cachedDataRejected);`;
    const options = { env: isolatedEnvironment(), encoding: 'utf8' as const };
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', probe], options).trim()).toBe('false');
  });

  it.each<[string, (file: string) => void]>([
    ['absent', (file) => rmSync(file)],
    ['cut short', (file) => truncateSync(file, 100_000)],
    ['something else', (file) => writeFileSync(file, 'not bytecode'.repeat(100))],
  ])('is done without when it is %s', (_name, damage) => {
    const copy = temporaryFolder();
    for (const path of ['dist', 'package.json']) cpSync(path, join(copy, path), { recursive: true });
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
    const [bytecode] = readdirSync('dist').filter((name) => name.endsWith('.bytecode'));
    damage(join(copy, 'dist', bytecode!));
    const env = isolatedEnvironment({ PALACE_VAULTS: temporaryFolder({ 'A.md': 'needle' }) });
    const args = [join(copy, 'dist/palace.js'), 'recall', 'needle'];
    expect(execFileSync(process.execPath, args, { env, encoding: 'utf8' })).toContain('A.md');
  });
});
