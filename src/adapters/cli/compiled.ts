// Compiling the program is a third of the time that it takes to start, so the build leaves V8's bytecode beside it.
import type * as Fs from 'node:fs';
import type * as Url from 'node:url';
import type * as Vm from 'node:vm';

export type Main = (args: string[]) => Promise<number>;

/** What `program.js` evaluates to. Code that comes from a cache cannot `import()`, so it is lent the means. */
type Program = (url: string, require: NodeJS.Require, load: (name: string) => Promise<unknown>) => { main: Main };

/** Bytecode suits only the Node that made it. Any other compiles the source. */
export function bytecodeFile(program: URL): URL {
  return new URL(`program-${process.version}-${process.platform}-${process.arch}.bytecode`, program);
}

export function loadProgram(program: URL, require: NodeJS.Require): { main: Main; script: Vm.Script } {
  // Required, because a hook passes this way too, and importing them would cost it a few milliseconds.
  const { existsSync, readFileSync } = require('node:fs') as typeof Fs;
  const { fileURLToPath } = require('node:url') as typeof Url;
  const { Script } = require('node:vm') as typeof Vm;
  const bytecode = bytecodeFile(program);
  const script = new Script(readFileSync(program, 'utf8'), {
    filename: fileURLToPath(program),
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  const { main } = (script.runInThisContext() as Program)(program.href, require, (name) => import(name));
  return { main, script };
}
