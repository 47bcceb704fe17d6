import type Sqlite from 'better-sqlite3';

/**
 * SQLite compiles a statement again for each call if a bound value might change its plan, as it assumes of most joins.
 * That costs five times the reading of a row. A unary plus keeps the value from the planner, and changes nothing else.
 */
export function plannedOnce(sql: string): string {
  return sql.replace(/= (\?|:\w)/g, '= +$1');
}

/** How long the write-ahead log grows before it is copied into the file. */
export const LOG_PAGES = { usual: 1000, bulk: 16_000 };

export function limitLog(connection: Sqlite.Database, pages: number): void {
  connection.pragma(`wal_autocheckpoint = ${pages}`);
  connection.pragma(`journal_size_limit = ${pages * 2 * 4096}`);
}
