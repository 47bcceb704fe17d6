import { Tokeniser } from '../../core/text/tokeniser.js';
import type { Job } from '../system/index.js';
import type { IndexedVault } from './indexed-vault.js';
import type { NoteIndex } from './note-index.js';
import { type Source, readingOf } from './reading.js';
import { type Reading, RowWriter } from './rows.js';
import { isThere, sameStamp, stampOf } from './walk.js';

/** How long reading a batch may take, and how long writing it. */
const BATCH_MS = 6;
const MOST_FILES = 100;

/** Reads the files that it is given into the index. `Indexer` adds finding out which have changed. */
export class FileIndexer {
  private readonly tokeniser = new Tokeniser();

  constructor(
    protected readonly vault: IndexedVault,
    protected readonly index: NoteIndex,
  ) {}

  /** Indexes files at once, for the writer. */
  update(paths: readonly string[]): void {
    const unique = [...new Set(paths)];
    for (let at = 0; at < unique.length; at += 200)
      this.commit(unique.slice(at, at + 200).map((path) => this.look(path)));
  }

  /** The same for many files, a few at a time. */
  async updateInSteps(paths: readonly string[], job: Job): Promise<void> {
    const unique = [...new Set(paths)];
    for (let at = 0, most = 8; at < unique.length;) {
      const [batch, start] = [[] as Reading[], performance.now()];
      while (at < unique.length && batch.length < most && performance.now() - start < BATCH_MS)
        batch.push(this.look(unique[at++]!));
      await job.step();
      const writing = performance.now();
      this.commit(batch);
      // A file that has gone is quick to read and may be slow to take out, so the last batch says how many fit.
      const fit = (batch.length * BATCH_MS) / (performance.now() - writing);
      most = Math.max(4, Math.min(fit, 2 * most, MOST_FILES));
      await job.step(at, unique.length, 'Indexing the change');
    }
  }

  /** Another process may have written and indexed a file since it was read here, so each is checked again inside the transaction. */
  commit(readings: readonly Reading[]): void {
    const [{ paths }, { index }] = [this.vault, this];
    index.db.transaction(() => {
      const current = readings.map((reading) => {
        const stats = paths.stat(reading.path);
        return sameStamp(reading.state === 'gone' ? undefined : reading.stamp, stats && stampOf(stats))
          ? reading
          : this.look(reading.path);
      });
      new RowWriter(index).write(current);
    });
    index.announce();
  }

  protected get source(): Source {
    const { paths, limits, files, settings } = this.vault;
    const rules = {
      nesting: limits.nesting,
      ignoreKey: files.ignoreKey,
      documents: settings.documents,
      masks: this.index.memory.masks(),
    };
    return { root: paths.root, maxBytes: limits.note_bytes, ...rules };
  }

  protected read(path: string): Reading {
    return readingOf(this.source, path, this.tokeniser, this.vault.files);
  }

  private look(path: string): Reading {
    return isThere(this.vault.paths, path) ? this.read(path) : { path, state: 'gone' };
  }
}
