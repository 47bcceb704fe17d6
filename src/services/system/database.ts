import { existsSync, renameSync, rmSync } from 'node:fs';
import type Sqlite from 'better-sqlite3';
import { codeOf } from '../../core/errors.js';
import { pauseThread, retryWhileInUse } from './file-in-use.js';
import type { Log } from './log.js';
import { connect, connectToRead, inodeOf, isCorruption } from './sqlite-files.js';
import { LOG_PAGES, limitLog, plannedOnce } from './sqlite-tuning.js';

/** SQL, or code, that takes the schema one version up. Once released, a migration never changes. */
export type Migration = string | ((connection: Sqlite.Database) => void);
type SqlValue = string | number | bigint | Uint8Array | null;

/** Values for `?`, or one object for `:name` parameters. */
type Bound = SqlValue | Record<string, SqlValue>;

export interface DatabaseOptions {
  log: Log;
  /** Runs on each new connection before the migrations: extensions, functions, pragmas. */
  setup?: (connection: Sqlite.Database) => void;
  /** The file is another's: it is not migrated, and nothing is made beside it. */
  readOnly?: boolean;
}

/** Gives the database `<name>.db` of a vault. */
export type DatabaseOpener = (
  name: string,
  migrations: readonly Migration[],
  setup?: DatabaseOptions['setup'],
) => Database;

/** A SQLite file shared between processes. It opens on first use and survives being deleted or damaged. */
export class Database {
  private opened?: { connection: Sqlite.Database; inode?: number };
  private readonly statements = new Map<string, Sqlite.Statement>();
  /** Kept apart from `statements`, because their users switch them to `pluck` mode. */
  private readonly switchable = new Map<string, Sqlite.Statement>();

  constructor(
    public file: string,
    private readonly migrations: readonly Migration[],
    private readonly options: DatabaseOptions,
  ) {}

  /** Do not keep this, or a statement made from it, across calls: the file may be replaced. */
  get connection(): Sqlite.Database {
    return (this.opened ??= this.open()).connection;
  }

  /** A prepared statement that returns whole rows, even if its last user left it in `pluck` or `raw` mode. */
  statement(sql: string): Sqlite.Statement {
    const statement = this.prepared(this.switchable, sql);
    return statement.reader ? statement.pluck(false).raw(false) : statement;
  }

  get<Row>(sql: string, ...values: Bound[]): Row | undefined {
    return this.prepared(this.statements, sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: Bound[]): Row[] {
    return this.prepared(this.statements, sql).all(...values) as Row[];
  }

  each<Row>(sql: string, ...values: Bound[]): Iterable<Row> {
    return this.prepared(this.statements, sql).iterate(...values) as Iterable<Row>;
  }

  /** The first column of each row. */
  column<Value>(sql: string, ...values: Bound[]): Value[] {
    return this.prepared(this.switchable, sql)
      .pluck()
      .all(...values) as Value[];
  }

  run(sql: string, ...values: Bound[]): Sqlite.RunResult {
    return this.prepared(this.statements, sql).run(...values);
  }

  /** Takes the write lock first, because SQLite does not wait when a reader tries to become a writer. */
  transaction<T>(work: () => T): T {
    return this.connection.transaction(work).immediate();
  }

  /** Reads as of one moment. Statements that share a transaction also share its lock, which is most of a small one's cost. */
  snapshot<T>(work: () => T): T {
    if (this.connection.inTransaction) return work();
    this.run('BEGIN');
    try {
      return work();
    } finally {
      if (this.opened?.connection.inTransaction) this.run('COMMIT');
    }
  }

  /** For many large transactions, which change the same pages of an index again and again: those are copied less often. */
  async inBulk(work: () => Promise<void>): Promise<void> {
    const { connection } = this;
    limitLog(connection, LOG_PAGES.bulk);
    try {
      await work();
    } finally {
      if (connection.open) limitLog(connection, LOG_PAGES.usual);
    }
  }

  /** Rewrites the file, so that nothing deleted is left in its free pages or its log. */
  compact(): void {
    this.connection.exec('VACUUM');
    this.connection.pragma('wal_checkpoint(TRUNCATE)');
  }

  /** Lets go of a file that has been deleted or replaced, and says whether it had been. */
  dropIfReplaced(): boolean {
    if (!this.opened || (inodeOf(this.file) === this.opened.inode && !this.options.readOnly)) return false;
    this.close();
    return true;
  }

  /** Sets the file aside if it fails SQLite's check, and says whether it did. */
  dropIfCorrupt(): boolean {
    if (!this.opened) return false;
    if (this.dropIfReplaced()) return true;
    try {
      if (this.connection.pragma('quick_check(1)', { simple: true }) === 'ok') return false;
    } catch (error) {
      if (!isCorruption(error) && codeOf(error) !== 'SQLITE_ERROR') throw error;
    }
    this.close();
    this.setAside();
    return true;
  }

  close(): void {
    this.statements.clear();
    this.switchable.clear();
    this.opened?.connection.close();
    this.opened = undefined;
  }

  private prepared(cache: Map<string, Sqlite.Statement>, sql: string): Sqlite.Statement {
    let statement = cache.get(sql);
    if (!statement) {
      if (cache.size > 500) cache.clear();
      cache.set(sql, (statement = this.connection.prepare(plannedOnce(sql))));
    }
    return statement;
  }

  private open(attempt = 0): { connection: Sqlite.Database; inode?: number } {
    if (this.options.readOnly) return { connection: connectToRead(this.file) };
    const connection = connect(this.file, 60_000);
    try {
      const version = (): number => connection.pragma('user_version', { simple: true }) as number;
      if (version() > this.migrations.length) {
        connection.close();
        const own = this.file.replace(/(\.db)?$/, `.v${this.migrations.length}.db`);
        this.options.log.warn(
          `${this.file} was written by a newer Palace and is left as it is. Using ${own}; upgrade Palace to share one file.`,
        );
        this.file = own;
        return this.open();
      }
      connection.pragma('journal_mode = WAL');
      connection.pragma('synchronous = NORMAL');
      limitLog(connection, LOG_PAGES.usual);
      this.options.setup?.(connection);
      if (version() < this.migrations.length)
        connection.transaction(() => this.migrate(connection, version())).immediate();
      connection.prepare('SELECT count(*) FROM sqlite_schema').get();
      return { connection, inode: inodeOf(this.file) };
    } catch (error) {
      connection.close();
      if (isCorruption(error) && attempt < 2) this.setAside();
      // Switching to WAL ignores the busy time-out when two processes create the file together.
      else if (codeOf(error).startsWith('SQLITE_BUSY') && attempt < 200) pauseThread(20);
      else throw error;
      return this.open(attempt + 1);
    }
  }

  private migrate(connection: Sqlite.Database, from: number): void {
    for (const migration of this.migrations.slice(from)) {
      if (typeof migration === 'string') connection.exec(migration);
      else migration(connection);
    }
    connection.pragma(`user_version = ${Math.max(from, this.migrations.length)}`);
  }

  private setAside(): void {
    if (existsSync(this.file)) retryWhileInUse(() => renameSync(this.file, `${this.file}.corrupt`));
    for (const suffix of ['-wal', '-shm']) retryWhileInUse(() => rmSync(this.file + suffix, { force: true }));
    this.options.log.warn(
      `${this.file} was corrupt. It is set aside as ${this.file}.corrupt and made anew; your notes are untouched.`,
    );
  }
}
