import { cached } from '../../../core/collections.js';
import { PalaceError } from '../../../core/errors.js';
import { rarity } from '../../../core/text/likeness.js';
import type { ChangeFollower } from '../../index/index.js';
import { type Database, Job, type JobCaller } from '../../system/index.js';
import type { Vault } from '../../vault/index.js';
import { type Profile, type TermCounts, profileOf, unpackCounts } from '../model/profile.js';
import { type Vocabulary, vocabularyOf } from '../model/words.js';
import { mapDatabase, readMeta, writeMeta } from './map-database.js';
import { SketchWriter, textToRead } from './sketch-writer.js';

/** The most frequent terms of every note, and how many notes have each. Call `sync` before use. */
export class NoteTerms {
  /** The number of notes. */
  total = 0;
  private readonly db: Database;
  private readonly holders = new Map<number, number>();
  private readonly profiles = new Map<string, Profile | undefined>();
  /** All processes share the place of the first; the second is for this process's caches. */
  private readonly stored: ChangeFollower;
  private readonly own: ChangeFollower;
  private running: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();

  constructor(private readonly vault: Pick<Vault, 'database' | 'index' | 'settings'>) {
    const db = (this.db = mapDatabase(vault));
    this.stored = vault.index.follow({
      read: () => readMeta(db, 'revision'),
      write: (at) => writeMeta(db, 'revision', at),
    });
    this.own = vault.index.follow();
  }

  /** A caller that cancels leaves the rest to the next. */
  sync(caller: JobCaller = {}): Promise<void> {
    const turn = this.running.then(() => this.catchUp(caller));
    this.running = turn.catch(() => undefined);
    return turn;
  }

  /** Read anew from the index, with spellings. */
  vocabulary(path: string): Vocabulary {
    const file = this.vault.index.file(path);
    return file ? vocabularyOf(file.title, textToRead(this.vault.index, file)) : new Map();
  }

  counts(paths: readonly string[]): (TermCounts | undefined)[] {
    const sql = 'SELECT (SELECT sketch FROM sketches WHERE path = value) FROM json_each(?)';
    const packed = this.db.column<Buffer | null>(sql, JSON.stringify(paths));
    const counts = unpackCounts(packed.map((bytes) => bytes ?? new Uint8Array()));
    return counts.map((each, at) => (packed[at] ? each : undefined));
  }

  profile(path: string): Profile | undefined {
    const read = ([counts] = this.counts([path])) => counts && profileOf(counts, this.holdersOf, this.total);
    return cached(this.profiles, path, read, 10_000);
  }

  readonly holdersOf = (term: number): number => {
    const read = () => this.db.column<number>('SELECT notes FROM terms WHERE term = ?', term)[0] ?? 0;
    return cached(this.holders, term, read, 500_000);
  };

  /** The weight of a term or a tag that so many of the notes have. */
  rarity(holders: number): number {
    return rarity(holders, this.total);
  }

  notesIn(folder: string): number {
    const sql = 'SELECT count(*) FROM sketches WHERE path > ? AND path < ?';
    return this.db.column<number>(sql, `${folder}/`, `${folder}0`)[0]!;
  }

  async close(): Promise<void> {
    this.closing.abort(new PalaceError('cancelled', 'Palace is closing.'));
    await this.running;
  }

  private async catchUp({ signal, progress }: JobCaller): Promise<void> {
    const [unseen, changes] = [this.own.pending(), this.stored.pending()];
    if (!unseen && !changes) return;
    const either = signal ? AbortSignal.any([signal, this.closing.signal]) : this.closing.signal;
    const writer = new SketchWriter(this.vault, this.db, new Job({ signal: either, progress }));
    if (changes) await writer.update(changes.files?.map(({ path }) => path));
    changes?.done();
    unseen?.done();
    this.holders.clear();
    this.profiles.clear();
    this.total = this.db.column<number>('SELECT count(*) FROM sketches')[0]!;
  }
}
