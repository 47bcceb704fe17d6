import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/process.js';

export interface Fault {
  /** By default, every call that writes. */
  calls?: string[];
  path?: string;
  after?: number;
  once?: boolean;
  then: string;
}

/** A real server whose file system can be made to fail: see faults.js. */
export async function faultyServer(root: string, env: Record<string, string> = {}, fromTheStart?: Fault) {
  const file = join(temporaryFolder(), 'fault.json');
  const fail = (fault: Fault) => writeFileSync(file, JSON.stringify(fault));
  if (fromTheStart) fail(fromTheStart);
  const server = await startServer(root, { FAULT_FILE: file, ...env }, [
    '--import',
    pathToFileURL(resolve('tests/survival/faults.js')).href,
  ]);
  return {
    ...server,
    fail,
    mend: () => rmSync(file, { force: true }),
    /** Whether a fault that comes `once` has come. */
    hasStruck: () => !existsSync(file),
  };
}
