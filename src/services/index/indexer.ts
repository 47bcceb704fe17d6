import { join } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import { PalaceError, messageOf } from '../../core/errors.js';
import { Job, Lock, type Progress, isCorruption } from '../system/index.js';
import { Differences } from './differences.js';
import { FileIndexer } from './file-indexer.js';
import type { IndexedVault } from './indexed-vault.js';
import type { NoteIndex } from './note-index.js';
import { type Changed, LONG_RUN, readAll } from './readers.js';
import { recordRules } from './reading-rules.js';
import type { Reading } from './rows.js';
import { SpotCheck } from './spot-check.js';

export type { Progress };

/** Long enough to make a transaction worth its cost, short enough that a call does not notice the wait. */
const SLICE_MS = 60;
const SLICE_FILES = 300;

/** Keeps the index equal to the files. */
export class Indexer extends FileIndexer {
  /** Files that have been found changed and are not read yet. */
  pending = 0;
  readonly spotCheck: SpotCheck;
  private readonly lock: Lock;
  private readonly watchers = new Set<Progress>();
  private first?: Promise<void>;
  private complete = false;
  private closed = false;

  constructor(
    vault: IndexedVault,
    index: NoteIndex,
    /** Runs before the first scan, and before each that follows `invalidate`. */
    private readonly beforeScan: () => Promise<void>,
  ) {
    super(vault, index);
    this.spotCheck = new SpotCheck(vault, index, this);
    this.lock = new Lock(join(vault.stateFolder, 'scan.lock'));
  }

  /** Whether this process has compared the index with the files once. */
  get isReady(): boolean {
    return this.complete;
  }

  /** Resolves when the index has caught up with what changed while this process was not running. */
  async ready(progress?: Progress): Promise<void> {
    if (progress) this.watchers.add(progress);
    try {
      while (!this.complete && !this.closed) await (this.first ??= this.catchUp());
    } finally {
      if (progress) this.watchers.delete(progress);
    }
  }

  /** Makes the next `ready` look at every file again. */
  invalidate(): void {
    this.complete = false;
    this.first = undefined;
    this.spotCheck.reset();
  }

  /** Reads every file anew. The journal and the caches are kept. */
  async rebuild(progress?: Progress): Promise<void> {
    await this.lock.hold(() => this.index.markAllChanged());
    this.invalidate();
    await this.ready(progress);
  }

  /** Compares files and folders with the index; by default the whole vault. A file that is named is read whatever its status says. */
  sync(scopes: readonly string[] = ['']): Promise<void> {
    return this.lock.hold(async () => {
      if (this.closed) return;
      this.vault.refresh();
      try {
        await this.reconcile(scopes);
      } catch (error) {
        if (!isCorruption(error) || !this.index.db.dropIfCorrupt()) throw error;
        await this.reconcile(['']);
      } finally {
        this.pending = 0;
      }
    });
  }

  /** Runs `work` while no process compares the files with the index, so that none indexes a change that is half made. */
  withoutScans<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.lock.hold(work, signal);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.lock.idle();
    this.lock.close();
  }

  private catchUp(): Promise<void> {
    const run: Promise<void> = pause()
      .then(this.beforeScan)
      .then(() => this.sync())
      .then(
        () => {
          if (this.first === run) this.complete = true;
        },
        (error: unknown) => {
          if (this.first === run) this.first = undefined;
          if (error instanceof PalaceError) throw error;
          const advice = 'Check that folder for room and permission, or set PALACE_INDEX_PATH to another.';
          throw new PalaceError(
            'io_error',
            `The index in ${this.vault.stateFolder} cannot be written (${messageOf(error)}). ${advice}`,
          );
        },
      );
    return run;
  }

  private async reconcile(scopes: readonly string[]): Promise<void> {
    const [isWhole, started, job] = [scopes.includes(''), Date.now(), new Job()];
    if (isWhole) recordRules(this.vault, this.index);
    const differences = new Differences(this.vault, this.index, job);
    for await (const scope of job.each(isWhole ? [''] : scopes)) await differences.compare(scope);
    this.pending = differences.changed.length;
    // What has left goes first, because it may have been hidden.
    await this.updateInSteps(differences.gone, job);
    const read = (): Promise<void> => this.readChanged(differences.changed);
    // In a shorter run this thread waits for the reader anyway, and can copy the log meanwhile.
    await (this.pending > LONG_RUN ? this.index.db.inBulk(read) : read());
    if (isWhole && !this.closed) this.spotCheck.recordScan(started, differences.seen);
  }

  /** The newest first, since they are asked for most. */
  private async readChanged(changed: Changed[]): Promise<void> {
    let batch: Reading[] = [];
    let since = performance.now();
    const newestFirst = changed.sort((a, b) => b.mtime - a.mtime);
    for await (const readings of readAll(this.source, newestFirst, (path) => this.read(path))) {
      if (this.closed) return;
      batch.push(...readings);
      if (performance.now() - since < SLICE_MS && batch.length < Math.min(SLICE_FILES, this.pending)) continue;
      this.commit(batch);
      this.pending -= batch.length;
      for (const report of this.watchers) report(changed.length - this.pending, changed.length, 'Indexing notes');
      await pause();
      if (this.closed) return;
      [batch, since] = [[], performance.now()];
    }
  }
}
