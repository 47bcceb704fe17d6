// Serves one client on stdin, then writes the bytecode of all that has run. See build-program.js.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bytecodeFile, loadProgram } from '../dist/compiled.js';

const program = new URL('../dist/program.js', import.meta.url);
const { main, script } = loadProgram(program, createRequire(program));
await main(['serve']);
writeFileSync(bytecodeFile(program), script.createCachedData());
process.exit();
