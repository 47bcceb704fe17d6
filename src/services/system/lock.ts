import { truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import { PalaceError, codeOf } from '../../core/errors.js';
import { connect, inodeOf, isCorruption } from './sqlite-files.js';

const PATIENCE_MS = 10 * 60_000;

/**
 * A lock between processes. It is an exclusive transaction on an empty SQLite file, which the operating system
 * releases when its holder dies: unlike a lock file, it is never stale and never needs a time-out to be broken.
 */
export class Lock {
  private opened?: { connection: Sqlite.Database; inode?: number };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly file: string) {}

  /** True if this process holds the lock afterwards. */
  tryAcquire(): boolean {
    if (this.opened && inodeOf(this.file) !== this.opened.inode) this.close();
    this.opened ??= { connection: connect(this.file, 0), inode: inodeOf(this.file) };
    const { connection } = this.opened;
    try {
      if (!connection.inTransaction) connection.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      return true;
    } catch (error) {
      if (isCorruption(error)) truncateSync(this.file);
      else if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error;
      return false;
    }
  }

  /** Runs `work` alone, after earlier callers in this process and holders in others. `signal` ends the wait. */
  hold<T>(work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    let hasBegun = false;
    const turn = this.queue.then(async () => {
      signal?.throwIfAborted();
      for (let waited = 0, pause = 1; !this.tryAcquire(); waited += pause, pause = Math.min(pause + 1, 25)) {
        if (waited > PATIENCE_MS) {
          throw new PalaceError(
            'unavailable',
            `Another Palace process has held ${this.file} for ten minutes. Stop that process and try again.`,
          );
        }
        await sleep(pause * (0.5 + Math.random()));
        signal?.throwIfAborted();
      }
      hasBegun = true;
      try {
        return await work();
      } finally {
        this.opened?.connection.exec('ROLLBACK');
      }
    });
    this.queue = turn.catch(() => undefined);
    if (!signal) return turn;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => void (hasBegun || reject(signal.reason));
      signal.addEventListener('abort', giveUp);
      turn.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
    });
  }

  /** Resolves when all that is queued has run. */
  async idle(): Promise<void> {
    await this.queue;
  }

  close(): void {
    this.opened?.connection.close();
    this.opened = undefined;
  }
}
