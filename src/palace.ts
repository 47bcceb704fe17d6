#!/usr/bin/env node
import { createRequire } from 'node:module';
import { type Main, loadProgram } from './adapters/cli/compiled.js';

const args = process.argv.slice(2);
const load = createRequire(import.meta.url);

// A hook runs on every prompt, so it loads none of the command line.
const { main } =
  args[0] === 'hook' && !args.includes('--help')
    ? (load('../dist/hook.cjs') as { main: Main })
    : loadProgram(new URL('../dist/program.js', import.meta.url), load);
process.exitCode = await main(args);

// Whatever a dependency has left running must not keep the process alive once its output is out.
const leave = (): void => void (process.stdout.writableLength > 0 ? setTimeout(leave, 100).unref() : process.exit());
setTimeout(leave, 500).unref();
