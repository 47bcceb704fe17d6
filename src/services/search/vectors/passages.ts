import type { NoteIndex } from '../../index/index.js';
import { DAY_MS } from '../../../core/dates/spans.js';

const LISTED = '(SELECT value FROM json_each(?))';
const RECENT_DAYS = 30;

/** What the local index says of the passages that have a vector, or should. */
export class EmbeddedPassages {
  constructor(private readonly index: NoteIndex) {}

  /** Of these files, or of all. */
  hashes(fileIds?: readonly number[]): number[] {
    if (!fileIds) return this.index.db.column<number>('SELECT DISTINCT hash FROM passage_vectors');
    return this.index.passages.hashesOf(fileIds);
  }

  /** Those of `hashes` that some passage has, in the same order. */
  inUse(hashes: readonly number[]): number[] {
    const sql = 'SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM passage_vectors WHERE hash = value)';
    return this.index.db.column<number>(sql, JSON.stringify(hashes));
  }

  /** The first files that hold these passages. One from a template may be in thousands of notes, so `copies` caps each. */
  holders(hashes: Iterable<number>, want: { limit: number; copies: number; scope?: ReadonlySet<number> }): number[] {
    const ids = new Set<number>();
    for (const hash of hashes) {
      let copies = 0;
      for (const id of this.index.passages.filesWith(hash)) {
        if (want.scope?.has(id) === false) continue;
        if (ids.add(id).size >= want.limit) return [...ids];
        if (++copies >= want.copies) break;
      }
    }
    return [...ids];
  }

  /**
   * The files that hold any of `hashes`, the likeliest to be asked for first: memories, then the notes of the last
   * weeks by day, then the most linked to. In a fresh copy of a vault all notes are of one day, so links decide.
   */
  files(hashes: readonly number[]): number[] {
    const holders = `SELECT file_id FROM passage_vectors WHERE hash IN ${LISTED}`;
    const daysOld = `min(${RECENT_DAYS}, round((max(mtime) OVER () - mtime) / ${DAY_MS}))`;
    const backlinks = '(SELECT count(*) FROM links WHERE target_id = id)';
    const order = `type IS 'memory' DESC, ${daysOld}, ${backlinks} DESC, mtime DESC, date_ms DESC, key`;
    return this.index.db.column<number>(
      `SELECT id FROM files WHERE id IN (${holders}) ORDER BY ${order}`,
      JSON.stringify(hashes),
    );
  }
}
