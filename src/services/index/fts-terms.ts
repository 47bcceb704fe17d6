import { POSITIONS, termRows } from './model/term-rows.js';
import type { Database } from '../system/index.js';

/**
 * FTS5 as a plain inverted index. Its `bm25()` is not used: it costs a look-up for every match, and knows nothing of the
 * note or the neighbours of a passage.
 */
export class FtsTerms {
  constructor(private readonly db: Database) {}

  /** Replaces the rows that differ between two `IndexedNote.terms` of a file, or their lines from `first` on. Undefined stands for no rows. */
  replace(fileId: number, before: string | undefined, after: string | undefined, first = 0): void {
    const insert = this.db.statement('INSERT INTO passage_terms (rowid, terms) VALUES (?, ?)');
    // A contentless table forgets a row when it is told the same terms again.
    const remove = this.db.statement("INSERT INTO passage_terms (passage_terms, rowid, terms) VALUES ('delete', ?, ?)");
    const old = before === undefined ? [] : termRows(before, first);
    const now = after === undefined ? [] : termRows(after, first);
    // In rising order, since FTS5 flushes its buffer whenever the id falls.
    for (let i = 0, j = 0; i < old.length || j < now.length;) {
      const position = Math.min(old[i]?.[0] ?? POSITIONS, now[j]?.[0] ?? POSITIONS);
      const was = old[i]?.[0] === position ? old[i++]![1] : undefined;
      const is = now[j]?.[0] === position ? now[j++]![1] : undefined;
      if (was === is) continue;
      if (was !== undefined) remove.run(fileId * POSITIONS + position, was);
      if (is !== undefined) insert.run(fileId * POSITIONS + position, is);
    }
  }

  /** One JSON array crosses into JavaScript several times faster than a row for each match. */
  async postings(terms: readonly string[]): Promise<number[]> {
    const read = this.db.statement('SELECT json_group_array(doc) FROM passage_postings WHERE term = ?').pluck();
    const lists = terms
      .map((term) => JSON.parse(read.get(term) as string) as number[])
      .filter((list) => list.length > 0);
    return lists.length > 1 ? ([] as number[]).concat(...lists).sort((a, b) => a - b) : (lists[0] ?? []);
  }

  async vocabulary(prefix: string): Promise<Map<string, number>> {
    const sql =
      "SELECT term, doc FROM passage_vocabulary WHERE term >= ? AND term < ? AND term NOT GLOB '*[-_./@:0-9]*'";
    return new Map(
      this.db
        .all<{ term: string; doc: number }>(sql, prefix, `${prefix}\u{10FFFF}`)
        .map(({ term, doc }) => [term, doc]),
    );
  }
}
