import { addTo } from '../../../core/collections.js';
import { isProse } from '../../../core/documents.js';
import { fold, withMd } from '../../../core/paths.js';
import type { FileFacts, NoteIndex } from '../../index/index.js';
import { type Database, type Job, WorkerThread } from '../../system/index.js';
import type { Vault } from '../../vault/index.js';
import { unpackCounts } from '../model/profile.js';
import { type NoteWords, sketchOf } from '../model/sketch.js';
import { READ_CHARACTERS } from '../model/words.js';
import { readMeta, writeMeta } from './map-database.js';

const BATCH = 200;
const BATCHES_AHEAD = 4;
const PAGE = 2000;
/** After more changes than this, a worker pays for its start, and counting each term's notes anew beats correcting the counts. */
const MANY = 2000;
/** Set while the table `terms` is behind the sketches, so that a count that was interrupted is made up for. */
const UNCOUNTED = 'uncounted';
/** Properties that are bookkeeping, or that are read as tags. */
const NOT_WORDS = /^(tags?|css\w*|permalink|source|status|type|key|id|publish|created|modified|updated)$/i;
const MEMORY_WORDS = /^(subject|cues|project)$/;

/** A note whose sketch is out of date. One that has gone has no hash. */
type Due = NoteWords & { path: string; hash?: string };

/** The words of a note's properties, and the start of its text. */
export function textToRead(index: NoteIndex, file: Pick<FileFacts, 'id' | 'title' | 'type' | 'properties'>): string {
  const note = index.texts.of(file.id, READ_CHARACTERS);
  const stated = Object.entries(JSON.parse(file.properties) as object)
    .flatMap(([key, value]: [string, unknown]) =>
      NOT_WORDS.test(key) || (file.type === 'memory' && !MEMORY_WORDS.test(key)) ? [] : value,
    )
    .filter((value) => typeof value === 'string' && value !== file.title);
  return `${stated.join('\n').slice(0, 2000)}\n${note?.text.slice(note.bodyStart) ?? ''}`;
}

/** Brings each note's term counts (its sketch) and each term's number of notes in line with the index. */
export class SketchWriter {
  constructor(
    private readonly vault: Pick<Vault, 'index' | 'settings'>,
    private readonly db: Database,
    private readonly job: Job,
  ) {}

  /** By default, every note that differs. */
  async update(paths?: readonly string[]): Promise<void> {
    const due = paths ?? (await this.differing());
    if (due.length <= MANY) return this.sketch(due);
    writeMeta(this.db, UNCOUNTED, true);
    await this.db.inBulk(() => this.sketch(due));
  }

  private async sketch(paths: readonly string[]): Promise<void> {
    const { db } = this;
    const isUncounted = readMeta<boolean>(db, UNCOUNTED) === true;
    const thread = paths.length > MANY ? new WorkerThread<NoteWords[], Uint8Array[]>('sketch') : undefined;
    const ahead: { notes: Due[]; sketches?: Promise<Uint8Array[] | undefined> }[] = [];
    try {
      for (let read = 0; read < paths.length || ahead.length > 0;) {
        await this.job.step(Math.min(read, paths.length), paths.length, 'Counting words');
        if (read < paths.length) {
          const notes = this.due(paths.slice(read, (read += BATCH)));
          ahead.push({ notes, sketches: thread?.ask(notes) });
          if (ahead.length < BATCHES_AHEAD) continue;
        }
        const { notes, sketches } = ahead.shift()!;
        const made = (await sketches) ?? notes.map(sketchOf);
        db.transaction(() => this.write(notes, made, !isUncounted));
      }
    } finally {
      thread?.stop();
    }
    if (isUncounted) await this.recount();
  }

  private async differing(): Promise<string[]> {
    const rows = this.db.all<{ path: string; hash: string }>('SELECT path, hash FROM sketches');
    const known = new Map(rows.map(({ path, hash }) => [path, hash]));
    const changed: string[] = [];
    for (const page of this.vault.index.lists.pages({ documents: true })) {
      for (const { path, hash } of page) {
        if (known.get(path) !== hash) changed.push(path);
        known.delete(path);
      }
      await this.job.step();
    }
    return [...changed, ...known.keys()];
  }

  private due(paths: readonly string[]): Due[] {
    const { index, settings } = this.vault;
    const rejections = fold(withMd(settings.connect.rejections));
    const read = (path: string): Due | [] => {
      const file = index.lookup.facts(path);
      // A forgotten memory leaves an empty note that only keeps its key taken.
      const isShown = file && isProse(file) && fold(path) !== rejections && file.status !== 'removed';
      const hash = (isShown && file.hash) || undefined;
      if (hash === this.db.column<string>('SELECT hash FROM sketches WHERE path = ?', path)[0]) return [];
      return { path, hash, title: file?.title ?? '', text: file && hash ? textToRead(index, file) : '' };
    };
    return index.snapshot(() => this.db.snapshot(() => paths.flatMap(read)));
  }

  private write(notes: readonly Due[], sketches: readonly Uint8Array[], correctsCounts: boolean): void {
    const { db } = this;
    const shifts = new Map<number, number>();
    for (const [at, { path, hash }] of notes.entries()) {
      const old = db.get<{ hash: string; sketch: Buffer }>('SELECT hash, sketch FROM sketches WHERE path = ?', path);
      // Another process may have written it meanwhile.
      if (hash === old?.hash) continue;
      const sketch = hash ? sketches[at]! : undefined;
      if (correctsCounts) {
        for (const term of termsIn(old?.sketch)) addTo(shifts, term, -1);
        for (const term of termsIn(sketch)) addTo(shifts, term);
      }
      if (hash && sketch) db.run('INSERT OR REPLACE INTO sketches VALUES (?, ?, ?)', path, hash, sketch);
      else db.run('DELETE FROM sketches WHERE path = ?', path);
      const sql =
        'INSERT INTO unplaced VALUES (?, ?) ON CONFLICT DO UPDATE SET rewritten = rewritten OR excluded.rewritten';
      db.run(sql, path, Number(isRewritten(old?.sketch, sketch)));
    }
    this.shift(shifts);
  }

  private shift(shifts: ReadonlyMap<number, number>): void {
    const sql = 'INSERT INTO terms VALUES (?, ?) ON CONFLICT DO UPDATE SET notes = notes + excluded.notes';
    for (const term of Uint32Array.from(shifts.keys()).sort()) {
      const shift = shifts.get(term)!;
      if (shift !== 0) this.db.run(sql, term, shift);
      if (shift < 0) this.db.run('DELETE FROM terms WHERE term = ? AND notes <= 0', term);
    }
  }

  private async recount(): Promise<void> {
    const { db } = this;
    const holders = new Map<number, number>();
    const sql = `SELECT rowid AS id, sketch FROM sketches WHERE rowid > ? ORDER BY rowid LIMIT ${PAGE}`;
    for (let after: number | undefined = 0; after !== undefined; await this.job.step()) {
      const rows: { id: number; sketch: Buffer }[] = db.all(sql, after);
      for (const { sketch } of rows) for (const term of termsIn(sketch)) addTo(holders, term);
      after = rows[PAGE - 1]?.id;
    }
    const counts = `{${Array.from(Uint32Array.from(holders.keys()).sort(), (term) => `"${term}":${holders.get(term)}`).join()}}`;
    await this.job.step();
    db.transaction(() => {
      db.run('DELETE FROM terms');
      db.run('INSERT INTO terms SELECT CAST(key AS INTEGER), value FROM json_each(?)', counts);
      writeMeta(db, UNCOUNTED, false);
    });
  }
}

function termsIn(sketch: Uint8Array | undefined): Uint32Array {
  return sketch ? unpackCounts([sketch])[0]!.terms : new Uint32Array();
}

/** Whether most of a note's words are new. */
function isRewritten(before: Uint8Array | undefined, now: Uint8Array | undefined): boolean {
  if (!now || !before) return !now || now.length > 0;
  const [old, terms] = [new Set(termsIn(before)), termsIn(now)];
  return terms.filter((term) => old.has(term)).length < terms.length * 0.35;
}
