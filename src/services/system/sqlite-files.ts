import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { codeOf } from '../../core/errors.js';
import { openSqlite } from './sqlite.js';
import { makeStateFolder } from './state-folder.js';

export function isCorruption(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/.test(codeOf(error));
}

/** Opens a SQLite file in a state folder, making the folder and keeping it out of git. */
export function connect(file: string, timeout: number): Sqlite.Database {
  makeStateFolder(dirname(file));
  return openSqlite(file, { timeout });
}

/** Even a reader makes the `-wal` file if there is none, so the file is then read from a copy in memory. */
export function connectToRead(file: string): Sqlite.Database {
  if (existsSync(`${file}-wal`)) return openSqlite(file, { readonly: true });
  // Bytes 18 and 19 of the header say that there is a WAL, which a database in memory cannot have.
  return openSqlite(readFileSync(file).fill(1, 18, 20), { readonly: true });
}

export function inodeOf(file: string): number | undefined {
  return statSync(file, { throwIfNoEntry: false })?.ino;
}
