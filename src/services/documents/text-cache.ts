import { DAY_MS } from '../../core/dates/spans.js';
import type { Database, Migration } from '../system/index.js';
import type { Extraction } from './model/extraction.js';

export const TEXT_CACHE_MIGRATIONS: readonly Migration[] = [
  `CREATE TABLE extractions (
    hash TEXT NOT NULL, method TEXT NOT NULL, unused_since INTEGER, problem TEXT, text TEXT NOT NULL,
    PRIMARY KEY (hash, method))`,
];

/** Long enough for a file to come back from the trash or from another branch. */
const KEPT_UNUSED_MS = 7 * DAY_MS;

/** What was extracted, by the hash of the file and by how it was read. A rebuild of the index keeps it. */
export class TextCache {
  constructor(private readonly db: Database) {}

  get(hash: string, method: string): Extraction | undefined {
    const sql = 'SELECT text, problem FROM extractions WHERE hash = ? AND method = ?';
    const row = this.db.get<{ text: string; problem: string | null }>(sql, hash, method);
    return row && { text: row.text, problem: row.problem ?? undefined };
  }

  put(hash: string, method: string, { text, problem }: Extraction): void {
    this.db.run('INSERT OR REPLACE INTO extractions VALUES (?, ?, NULL, ?, ?)', hash, method, problem ?? null, text);
  }

  /** Drops the texts of files that left the vault a while ago. */
  keepOnly(hashes: readonly string[], now: number): void {
    const [isUsed, values] = ['hash IN (SELECT value FROM json_each(:used))', { used: JSON.stringify(hashes), now }];
    this.db.run(
      `UPDATE extractions SET unused_since = iif(${isUsed}, NULL, :now) WHERE (unused_since IS NULL) != (${isUsed})`,
      values,
    );
    this.db.run('DELETE FROM extractions WHERE unused_since < ?', now - KEPT_UNUSED_MS);
  }
}
