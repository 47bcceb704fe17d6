import type { Pool, PoolClient, QueryConfig } from 'pg';
import { DAY_MS } from '../../../core/dates/spans.js';
import { PalaceError, codeOf, messageOf } from '../../../core/errors.js';
import type { Program } from '../../system/index.js';
import { Address, postgresUrl } from './address.js';
import { MIGRATIONS } from './migrations.js';

/** Runs one statement, in which `palace.` stands for the configured schema. */
export type Query = <Row = never>(sql: string, values?: unknown[]) => Promise<Row[]>;

const CONNECT_MS = 5000;
/** A call is waiting. A server that has stopped answering never says so. */
const PROMPT_MS = 15_000;
/** Uploads wait for each other, and building an index takes long. */
const PATIENT_MS = DAY_MS;

/** The pool of connections that all vaults share. The driver loads, and the schema migrates, on first use. */
export class Postgres {
  readonly schema: string;
  private parsed?: Address;
  private pool?: Promise<Pool>;
  private readonly busy = new Set<PoolClient>();
  private closed = false;

  constructor(private readonly palace: Program) {
    this.schema = palace.settings.postgres.schema;
  }

  get address(): Address {
    return (this.parsed ??= new Address(postgresUrl(this.palace) ?? '', this.palace.host.env));
  }

  readonly query: Query = (sql, values) => this.session((query) => query(sql, values), false);

  /** Work on one connection. Every failure becomes a `PalaceError` that holds no password. */
  async session<T>(work: (query: Query) => Promise<T>, patient = true): Promise<T> {
    const { address } = this;
    if (this.closed) throw new PalaceError('cancelled', 'Palace has been closed.');
    const opening = (this.pool ??= this.open());
    let opened = false;
    try {
      const pool = await opening;
      opened = true;
      return await this.use(pool, work, patient ? PATIENT_MS : PROMPT_MS);
    } catch (error) {
      // A missing table means that the database was emptied or replaced, so migrate again.
      if (this.pool === opening && (!opened || ['42P01', '3F000'].includes(codeOf(error)))) void this.drop();
      throw address.explain(error);
    }
  }

  transaction<T>(work: (query: Query) => Promise<T>, patient = true): Promise<T> {
    return this.session((query) => inTransaction(query, work), patient);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const client of this.busy) void client.end();
    await this.drop();
  }

  private async drop(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.then((opened) => opened.end()).catch(() => {});
  }

  private async use<T>(pool: Pool, work: (query: Query) => Promise<T>, timeout: number): Promise<T> {
    const client = await pool.connect();
    const query: Query = async (sql, values) => {
      if (this.closed) throw new PalaceError('cancelled', 'Palace has been closed.');
      const text = sql.replace(/\bpalace\./g, `"${this.schema}".`);
      return (await client.query({ text, values, query_timeout: timeout } as QueryConfig)).rows;
    };
    let failed = true;
    this.busy.add(client);
    try {
      const result = await work(query);
      failed = false;
      return result;
    } finally {
      this.busy.delete(client);
      // Ending the connection also ends its transaction and frees its locks.
      client.release(failed);
    }
  }

  private async open(sslMode = this.address.sslMode): Promise<Pool> {
    const { default: pg } = await import('pg');
    const types = new pg.TypeOverrides();
    // Hashes and ids are safe integers.
    types.setTypeParser(pg.types.builtins.INT8, Number);
    const pool = new pg.Pool({
      connectionString: this.address.connectionString(sslMode),
      max: this.palace.settings.postgres.pool_size,
      connectionTimeoutMillis: CONNECT_MS,
      idleTimeoutMillis: 60_000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      allowExitOnIdle: true,
      fallback_application_name: 'palace',
      types,
    });
    // A lost connection fails the query that uses it. Unheard, its event would end the process.
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    try {
      await this.use(pool, (query) => this.migrate(query), PATIENT_MS);
      return pool;
    } catch (error) {
      await pool.end();
      if (['allow', 'prefer'].includes(sslMode) && /does not support SSL/.test(messageOf(error)))
        return this.open('disable');
      throw error;
    }
  }

  private async migrate(query: Query): Promise<void> {
    const version = async (): Promise<number> => {
      const [table] = await query('SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = $2', [
        this.schema,
        'migrations',
      ]);
      return table ? (await query<{ n: number }>('SELECT count(*) AS n FROM palace.migrations'))[0]!.n : 0;
    };
    const unusable = (cause: string): PalaceError =>
      new PalaceError('unavailable', `PostgreSQL at ${this.address.name} ${cause}`);
    if ((await version()) === MIGRATIONS.length) return;
    await inTransaction(query, async () => {
      await query("SELECT pg_advisory_xact_lock(hashtext('palace migrations'))");
      const from = await version();
      if (from > MIGRATIONS.length)
        throw unusable(
          'was set up by a newer Palace. Upgrade Palace, or set PALACE_POSTGRES_SCHEMA to another schema.',
        );
      if (from === 0) {
        await query('CREATE EXTENSION IF NOT EXISTS vector SCHEMA public');
        const [old] = await query("SELECT FROM pg_extension WHERE extname = 'vector' AND extversion ~ '^0\\.[0-7]\\.'");
        if (old)
          throw unusable('has a pgvector older than 0.8. Install a newer one and run ALTER EXTENSION vector UPDATE.');
        const [made] = await query('SELECT FROM pg_namespace WHERE nspname = $1', [this.schema]);
        if (!made) await query(`CREATE SCHEMA "${this.schema}"`);
        await query(
          'CREATE TABLE IF NOT EXISTS palace.migrations (number integer PRIMARY KEY, applied timestamptz NOT NULL DEFAULT now())',
        );
      }
      for (let number = from + 1; number <= MIGRATIONS.length; number++) {
        await query(MIGRATIONS[number - 1]!);
        await query('INSERT INTO palace.migrations (number) VALUES ($1)', [number]);
      }
    });
  }
}

async function inTransaction<T>(query: Query, work: (query: Query) => Promise<T>): Promise<T> {
  await query('BEGIN');
  const result = await work(query);
  await query('COMMIT');
  return result;
}
