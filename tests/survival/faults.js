// Loaded into a server with --import, to make its file system fail. While the file named by FAULT_FILE exists, it holds
// { calls, path, after, once, then }: when `after` of those calls on a matching path have gone by, each further one (or
// with `once`, the next) does `then`: "kill", "append" (an editor writes first), or an error code.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

/** What a fault strikes unless it names its `calls`. */
const WRITES = [
  'writeFileSync',
  'fsyncSync',
  'renameSync',
  'linkSync',
  'unlinkSync',
  'rmSync',
  'mkdirSync',
  'rmdirSync',
];
const READS = ['readFileSync', 'readdirSync', 'watch'];

const { existsSync, readFileSync, appendFileSync, rmSync } = fs;
const file = process.env.FAULT_FILE;
let counted = { fault: '', calls: 0 };
let inside = false;

function strike(name, args) {
  const fault = readFileSync(file, 'utf8');
  if (fault !== counted.fault) counted = { fault, calls: 0 };
  const { calls = WRITES, path = '', after = 0, once, then } = JSON.parse(fault || '{}');
  if (!then || !calls.includes(name) || !args.some((arg) => String(arg).includes(path)) || counted.calls++ < after)
    return;
  if (once) rmSync(file);
  if (then === 'kill') process.kill(process.pid, 'SIGKILL');
  if (then !== 'append') throw Object.assign(new Error(`${then}: ${name}`), { code: then });
  appendFileSync(args[1], 'from the editor\n');
}

for (const name of [...WRITES, ...READS]) {
  const real = fs[name];
  fs[name] = Object.assign((...args) => {
    if (!inside && existsSync(file)) {
      inside = true;
      try {
        strike(name, args);
      } finally {
        inside = false;
      }
    }
    return real(...args);
  }, real);
}
syncBuiltinESMExports();
