import { HASH, type IndexedNote, type Place, seenSize, textsToEmbed } from './model/indexed.js';
import type { Language } from '../../core/text/languages.js';
import type { Database } from '../system/index.js';
import type { PieceChange } from './piece-table.js';

export interface Totals {
  notes: number;
  passages: number;
  /** In characters that a reader sees. */
  size: number;
  /** The most frequent first; never empty. */
  languages: Language[];
  /** Those that a twentieth of the text or more is in. */
  mainLanguages: Language[];
}

interface Row {
  key: string;
  language: Language;
  terms: string;
  places: string;
  contexts: string;
}

/** An `IndexedNote` as it is stored, with each passage's hash and the size of them all. */
export interface PassageRows extends Row {
  hashes: number[];
  size: number;
  /** If so, `terms`, `places` and `contexts` are left out. */
  inPieces: boolean;
}

/** What is needed of a file's former passages to change only the rows that differ. */
export type Taken = Pick<PassageRows, 'terms' | 'hashes'>;

export function passageRows({ key, language, terms, places, contexts }: IndexedNote, inPieces = false): PassageRows {
  return {
    key,
    language,
    terms,
    places: inPieces ? '' : JSON.stringify(places),
    contexts: JSON.stringify(contexts),
    hashes: places.map((place) => place[HASH]),
    size: seenSize(places),
    inPieces,
  };
}

const COUNT = `INSERT INTO passage_totals VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE
  SET notes = notes + excluded.notes, passages = passages + excluded.passages, size = size + excluded.size`;

/** Each note's passages in the local index, whichever store searches them. */
export class PassageTable {
  constructor(private readonly db: Database) {}

  /** Takes out a file's passages, but for the rows of their vectors: give the result to `put`, which mends those. */
  take(fileId: number): Taken | undefined {
    const row = this.db.get<Row>('SELECT language, terms, places FROM passages WHERE file_id = ?', fileId);
    if (!row) return undefined;
    const places = JSON.parse(row.places) as Place[];
    this.db.run(COUNT, row.language, -1, -places.length, -seenSize(places));
    this.db.run('DELETE FROM passage_rows WHERE file_id = ?', fileId);
    return { terms: row.terms, hashes: places.map((place) => place[HASH]) };
  }

  /** Gives a file these passages, or none, in place of those that were `taken`. */
  put(fileId: number, rows: PassageRows | null | undefined, taken?: Taken): void {
    const hashes = rows ? rows.hashes : [];
    let same = 0;
    if (taken) {
      // The head changes with the properties, and is no reason to write all the others again.
      for (same = 1; same < hashes.length && hashes[same] === taken.hashes[same];) same++;
      this.db.run('DELETE FROM passage_vectors WHERE file_id = ? AND ordinal = 0', fileId);
      this.db.run('DELETE FROM passage_vectors WHERE file_id = ? AND ordinal >= ?', fileId, same);
    }
    if (!rows) return;
    const { key, language, terms, places, contexts, size } = rows;
    const sql = 'INSERT INTO passage_rows VALUES (?, ?, ?, ?, ?, ?, ?)';
    this.db.run(sql, fileId, key, language, places, terms, contexts, Number(rows.inPieces));
    const insert = this.db.statement('INSERT INTO passage_vectors VALUES (?, ?, ?)');
    for (let at = 0; at < hashes.length; at = Math.max(at + 1, same))
      if (hashes[at] !== 0) insert.run(fileId, at, hashes[at]);
    this.db.run(COUNT, language, 1, hashes.length, size);
  }

  /** Whether a file's passages can become these by `mend`: both are in pieces, and count towards the same totals. */
  canMend(fileId: number, { inPieces, language }: PassageRows): boolean {
    const sql = 'SELECT 1 FROM passage_rows WHERE file_id = ? AND language = ? AND in_pieces';
    return inPieces && this.db.get(sql, fileId, language) !== undefined;
  }

  /** In place of `take` and `put`: follows the changes to a file's pieces. */
  mend(fileId: number, { key, language }: PassageRows, changes: readonly PieceChange[]): void {
    const placesIn = (piece = ''): Place[] => JSON.parse(`[${piece}]`) as Place[];
    for (const { first, before, after } of changes.filter(({ field }) => field === 'places')) {
      const [old, now] = [placesIn(before), placesIn(after)];
      for (let at = 0; at < Math.max(old.length, now.length); at++) {
        const [was, is] = [old[at]?.[HASH], now[at]?.[HASH]];
        if (was === is) continue;
        if (was) this.db.run('DELETE FROM passage_vectors WHERE file_id = ? AND ordinal = ?', fileId, first + at);
        if (is) this.db.run('INSERT INTO passage_vectors VALUES (?, ?, ?)', fileId, first + at, is);
      }
      this.db.run(COUNT, language, 0, now.length - old.length, seenSize(now) - seenSize(old));
    }
    this.db.run('UPDATE passage_rows SET key = ? WHERE file_id = ?', key, fileId);
  }

  note(fileId: number): IndexedNote | undefined {
    const row = this.db.get<Row>(
      'SELECT key, language, terms, places, contexts FROM passages WHERE file_id = ?',
      fileId,
    );
    return row && { ...row, places: JSON.parse(row.places) as Place[], contexts: JSON.parse(row.contexts) as string[] };
  }

  /** What to embed for a note, each text under the hash that `passage_vectors` knows it by. */
  embeddingTexts(fileId: number): { hash: number; text: string }[] {
    const sql = 'SELECT text FROM texts WHERE file_id = ?';
    const [note, text] = this.db.snapshot(() => [this.note(fileId), this.db.column<string>(sql, fileId)[0]] as const);
    if (!note || text === undefined) return [];
    return textsToEmbed(text, note).flatMap((each, at) =>
      each === '' ? [] : [{ hash: note.places[at]?.[HASH] ?? 0, text: each }],
    );
  }

  /** The hashes of the passages of these files. */
  hashesOf(fileIds: Iterable<number>): number[] {
    const sql = 'SELECT DISTINCT hash FROM json_each(?) CROSS JOIN passage_vectors ON file_id = value';
    return this.db.column<number>(sql, JSON.stringify([...fileIds]));
  }

  /** Files that hold a passage with this hash. */
  *filesWith(hash: number): Iterable<number> {
    yield* this.db
      .statement('SELECT file_id FROM passage_vectors WHERE hash = ?')
      .pluck()
      .iterate(hash) as Iterable<number>;
  }

  totals(): Totals {
    type Sum = Omit<Totals, 'languages' | 'mainLanguages'> & { language: Language };
    const rows = this.db.all<Sum>('SELECT * FROM passage_totals WHERE notes > 0 ORDER BY notes DESC, language');
    const sum = (column: keyof Omit<Sum, 'language'>): number => rows.reduce((total, row) => total + row[column], 0);
    const languages = rows.length > 0 ? rows.map((row) => row.language) : (['en'] as Language[]);
    const mainLanguages = rows.filter((row) => row.size * 20 >= sum('size')).map((row) => row.language);
    return { notes: sum('notes'), passages: sum('passages'), size: sum('size'), languages, mainLanguages };
  }
}
