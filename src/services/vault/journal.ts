import { DAY_MS } from '../../core/dates/spans.js';
import type { MachineSettings } from '../../config/schema.js';
import type { Database } from '../system/index.js';
import type { Edit, RecordedStep } from './recorded-step.js';

export interface Change {
  id: string;
  /** ISO 8601. */
  time: string;
  tool: string;
  client: string;
  undoes: string | null;
  /** The undo in force against this change, if any. */
  undoneBy: string | null;
  /** What its plan noted for an undo: see `Draft.details`. */
  details: Record<string, unknown>;
}

type ChangeRow = Omit<Change, 'undoneBy' | 'details'> & { details?: string | null };

interface StepRow {
  op: RecordedStep['op'];
  path: string;
  target: string | null;
  before: Buffer | null;
  after: Buffer | null;
}

const PRUNE_EVERY = 50;

/** Every change, with the lines or the files that it replaced. A change is recorded before it is made. */
export class Journal {
  constructor(
    private readonly db: Database,
    private readonly bounds: MachineSettings['journal'],
  ) {}

  begin(
    { id, time, tool, client, undoes, details }: Omit<Change, 'undoneBy'>,
    origin: string,
    steps: readonly RecordedStep[],
  ): void {
    this.db.transaction(() => {
      const insert = `INSERT INTO changes (id, time, tool, client, undoes, origin, details, bytes, reached)
        VALUES (?, ?, ?, ?, ?, ?, ?, 0, -1)`;
      const seq = Number(
        this.db.run(insert, id, time, tool, client, undoes, origin, JSON.stringify(details)).lastInsertRowid,
      );
      const bytes = this.putSteps(seq, steps);
      // Pruning reads a row for each change, so small changes share the cost.
      if (seq % PRUNE_EVERY === 1 || bytes * PRUNE_EVERY * 10 > this.bounds.max_bytes) this.prune(time);
    });
  }

  /** Records more steps of a change that has written nothing yet. `position` is that of the first. */
  extend(id: string, position: number, steps: readonly RecordedStep[]): void {
    this.db.transaction(() => {
      const [change] = this.db.all<{ seq: number; time: string }>('SELECT seq, time FROM changes WHERE id = ?', id);
      this.putSteps(change!.seq, steps, position);
      this.prune(change!.time);
    });
  }

  /** Replaces the steps of a change, and drops its details. Call `compact` to have the old ones leave the file. */
  rewrite(id: string, steps: readonly RecordedStep[]): void {
    this.db.transaction(() => {
      const [seq = 0] = this.db.column<number>(
        'UPDATE changes SET details = NULL, bytes = 0 WHERE id = ? RETURNING seq',
        id,
      );
      this.db.run('DELETE FROM steps WHERE seq = ?', seq);
      this.putSteps(seq, steps);
    });
  }

  compact(): void {
    this.db.compact();
  }

  /** A write shows by its bytes whether it happened. A rename does not, so its start is recorded. */
  reach(id: string, position: number): void {
    this.db.run('UPDATE changes SET reached = ? WHERE id = ?', position, id);
  }

  finish(id: string): void {
    this.db.run('UPDATE changes SET reached = NULL WHERE id = ?', id);
  }

  discard(id: string): void {
    this.db.run('DELETE FROM changes WHERE id = ?', id);
  }

  /** `origin` says where a change began, and is null in one from before that was recorded. */
  unfinished(): { id: string; reached: number; origin: string | null }[] {
    return this.db.all('SELECT id, reached, origin FROM changes WHERE reached IS NOT NULL ORDER BY seq DESC');
  }

  get(id: string): Change | undefined {
    const row = this.db.get<ChangeRow>('SELECT * FROM changes WHERE id = ? AND reached IS NULL', id);
    if (!row) return undefined;
    const { time, tool, client, undoes } = row;
    return {
      id,
      time,
      tool,
      client,
      undoes,
      undoneBy: this.undoneBy(id),
      details: JSON.parse(row.details ?? '{}') as Change['details'],
    };
  }

  /** The path of every step, with where a rename led, newest first. */
  paths(): { path: string; to: string | null }[] {
    return this.db.all('SELECT path, target AS "to" FROM steps ORDER BY seq DESC, position DESC');
  }

  /** The ids of all changes, newest first; with `path`, of those that touched that file or folder. */
  ids(path?: string): string[] {
    const touching = `AND seq IN (SELECT seq FROM steps WHERE path = :path OR target = :path
      OR (path > :path || '/' AND path < :path || '0') OR (target > :path || '/' AND target < :path || '0'))`;
    return this.db.column(`SELECT id FROM changes WHERE reached IS NULL ${path ? touching : ''} ORDER BY seq DESC`, {
      path: path ?? '',
    });
  }

  steps(id: string): RecordedStep[] {
    const sql =
      'SELECT op, path, target, before, after FROM steps JOIN changes USING (seq) WHERE id = ? ORDER BY position';
    return this.db.all<StepRow>(sql, id).map(({ op, path, target, before, after }) => {
      if (op === 'write') return { op, path, before, after };
      if (op === 'edit') return { op, path, ...(JSON.parse(String(after)) as Pick<Edit, 'hash' | 'hunks'>) };
      return op === 'rename' ? { op, path, to: target ?? path } : { op, path };
    });
  }

  /** The names that renames have given, since change `id` began, to the file that it knew as `path`. */
  laterNames(id: string, path: string): string[] {
    const next = `SELECT seq, position, target FROM steps WHERE path = ? AND op = 'rename' AND (seq, position) > (?, ?)
      ORDER BY seq, position LIMIT 1`;
    const [seq = 0] = this.db.column<number>('SELECT seq FROM changes WHERE id = ?', id);
    const names: string[] = [];
    type Rename = { seq: number; position: number; target: string };
    let last: Rename | undefined = { seq, position: -1, target: path };
    while ((last = this.db.get<Rename>(next, last.target, last.seq, last.position))) names.push(last.target);
    return names;
  }

  /** Returns their size. */
  private putSteps(seq: number, steps: readonly RecordedStep[], first = 0): number {
    let bytes = 0;
    for (const [position, step] of steps.entries()) {
      const edit = step.op === 'edit' ? Buffer.from(JSON.stringify({ hash: step.hash, hunks: step.hunks })) : null;
      const [before, after] = step.op === 'write' ? [step.before, step.after] : [null, edit];
      const target = step.op === 'rename' ? step.to : null;
      this.db.run(
        'INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?)',
        seq,
        first + position,
        step.op,
        step.path,
        target,
        before,
        after,
      );
      bytes += 200 + (before?.length ?? 0) + (after?.length ?? 0);
    }
    this.db.run('UPDATE changes SET bytes = bytes + ? WHERE seq = ?', bytes, seq);
    return bytes;
  }

  private undoneBy(id: string): string | null {
    const undo = this.db.get<{ id: string }>(
      'SELECT id FROM changes WHERE undoes = ? AND reached IS NULL ORDER BY seq DESC',
      id,
    );
    return undo && this.undoneBy(undo.id) === null ? undo.id : null;
  }

  private prune(now: string): void {
    const oldest = new Date(Date.parse(now) - this.bounds.max_days * DAY_MS).toISOString();
    this.db.run(
      `DELETE FROM changes WHERE reached IS NULL AND seq IN (
         SELECT seq FROM (SELECT seq, time, sum(bytes) OVER (ORDER BY seq DESC) AS total FROM changes) WHERE time < ? OR total > ?)`,
      oldest,
      this.bounds.max_bytes,
    );
  }
}
