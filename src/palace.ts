#!/usr/bin/env node
import module from 'node:module';

interface Program {
  main: (args: string[]) => Promise<number>;
}

const args = process.argv.slice(2);

/**
 * From Node 24, V8 lets new objects take up to 128 MB, where earlier versions allow 32 and 16 is enough. That can be set only at the start,
 * so a server replaces itself with one that has the flag. It stays the same process, with the same pipes.
 */
function limitYoungHeap(): void {
  const { execve } = process as { execve?: (file: string, args: string[], env: object) => never };
  const isServer = args.length === 0 || args.includes('serve') || args[0] === 'ui';
  // Flags that the user chose are left alone, and so is a process that another program talks to through Node or Electron.
  const isPlain =
    process.execArgv.length === 0 && !process.env.NODE_OPTIONS && !process.send && !process.versions.electron;
  if (!isServer || !isPlain || Number.parseInt(process.versions.node) < 24 || process.platform === 'win32') return;
  execve?.(process.execPath, [process.execPath, '--max-semi-space-size=8', ...process.argv.slice(1)], process.env);
}

limitYoungHeap();

// From Node 22, compiled code is kept between starts.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

// A hook runs on every prompt, so it loads none of the command line.
const { main }: Program =
  args[0] === 'hook' && !args.includes('--help')
    ? module.createRequire(import.meta.url)('../dist/hook.cjs')
    : await import(new URL('../dist/program.js', import.meta.url).href);
process.exitCode = await main(args);

// Whatever a dependency has left running must not keep the process alive once its output is out.
const leave = (): void => void (process.stdout.writableLength > 0 ? setTimeout(leave, 100).unref() : process.exit());
setTimeout(leave, 500).unref();
