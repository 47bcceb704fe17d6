import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { PalaceError } from '../../core/errors.js';
import { Job, Lock, type Progress } from '../system/index.js';
import { type PlannedChange, commit, rollBack } from './commit.js';
import { diffOf } from './diff.js';
import { Draft } from './draft.js';
import { HiddenNotes } from './hidden-notes.js';
import type { Journal } from './journal.js';
import { isSameOrigin, originOf } from './origin.js';
import { type RecordedStep, stepRecorder } from './recorded-step.js';
import { type Step, pathsOf, sameBytes } from './steps.js';
import type { ReadableVault } from './readable-vault.js';

export interface ChangeRequest {
  tool: string;
  client: string;
  dryRun?: boolean;
  /** The hash that the caller read. */
  ifMatch?: string;
  /** For a hook, which cannot wait: the plan must then not rely on the index being complete. */
  withoutIndex?: boolean;
  /** Stops the change, and rolls back what it has written. Once all is written it comes too late. */
  signal?: AbortSignal;
  progress?: Progress;
  /** Ends only the wait for the lock. */
  patience?: AbortSignal;
}

export interface Receipt {
  /** Null if nothing was written. */
  change_id: string | null;
  dry_run?: true;
  diff?: string;
}

export interface Committed extends Pick<ChangeRequest, 'tool' | 'client'> {
  id: string;
  steps: readonly Step[];
}

/** The `tool` of the changes that Palace makes of its own accord after a sync. */
export const REPAIR_TOOL = 'repair';

/** A change of no more steps than this is written and indexed in one piece. */
const FEW_STEPS = 20;

export type Plan<T> = (draft: Draft) => T | Promise<T>;

/** The only code that changes a vault. A change is made whole or not at all, even if the process dies. */
export class Writer {
  /** The change that this process is making. While it `isPartial`, files and index may show only some of it. */
  current?: { tool: string; isPartial: boolean };
  private readonly lock: Lock;
  private readonly listeners = new Set<(change: Committed) => void>();

  constructor(private readonly vault: ReadableVault) {
    this.lock = new Lock(join(vault.stateFolder, 'write.lock'));
  }

  /** Runs `plan` under the write lock and commits what it staged. Keep slow work, such as a download, out of it. */
  async change<T extends object>(request: ChangeRequest, plan: Plan<T>): Promise<T & Receipt> {
    this.vault.paths.assertWritable();
    if (!request.withoutIndex) await this.vault.indexer.ready();
    return this.exclusively(async () => {
      this.current = { tool: request.tool, isPartial: false };
      try {
        return await this.make(request, plan);
      } finally {
        this.current = undefined;
      }
    }, request.signal ?? request.patience);
  }

  /** Runs `work` while no Palace process writes and no change is half made: for git, which edits files itself. */
  exclusively<T>(work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.lock.hold(async () => {
      for (const change of this.vault.journal.unfinished()) await this.settle(change);
      return work();
    }, signal);
  }

  /** Rolls back what a process left half done when it died. */
  async recover(): Promise<void> {
    const journalled = this.vault.mode === 'rw' && this.vault.hasDatabase('journal');
    if (journalled && this.vault.journal.unfinished().length > 0) await this.exclusively(() => undefined);
  }

  /** Calls `listener` after each change that this process makes. Returns the way to stop. */
  onCommit(listener: (change: Committed) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async close(): Promise<void> {
    await this.lock.idle();
    this.lock.close();
  }

  /** A journal that was copied in the middle of a change says nothing about the notes that were copied after it. */
  private async settle({ id, reached, origin }: ReturnType<Journal['unfinished']>[number]): Promise<void> {
    const { journal, root, alias, log } = this.vault;
    if (origin === null || isSameOrigin(origin, originOf(root))) {
      const steps = journal.steps(id);
      await rollBack(this.vault, id, steps, reached, steps.length > FEW_STEPS ? new Job() : undefined);
      log.warn(`A process stopped in the middle of change ${id} to "${alias}". It has been rolled back.`);
    } else {
      journal.finish(id);
      log.warn(
        `The journal of "${alias}" was copied from elsewhere during change ${id}. The notes are left as they are.`,
      );
    }
  }

  private async make<T extends object>(request: ChangeRequest, plan: Plan<T>): Promise<T & Receipt> {
    const [{ vault }, { tool, client, signal }] = [this, request];
    const job = new Job(request);
    const draft = new Draft(vault, job);
    const data = await plan(draft);
    const steps = draft.stage.steps.filter((step) => step.op !== 'write' || !sameBytes(step.before, step.after));
    if (request.ifMatch) assertMatch(draft, steps, request.ifMatch);
    if (request.dryRun) {
      const diff = new HiddenNotes(vault).withoutMemories(await diffOf(steps, job));
      return { ...data, change_id: null, dry_run: true as const, diff };
    }
    if (steps.length === 0) return { ...data, change_id: null };
    const record = await stepRecorder(vault.files);
    const recorded: RecordedStep[] = [];
    for await (const step of job.each(steps, 'Recording the change')) recorded.push(record(step));
    // A cancellation that came during the last slice has not been read yet.
    if (signal) await job.giveWay();
    const id = `c${randomBytes(5).toString('hex')}`;
    const { undoes = null, details } = draft;
    const change = { id, time: vault.host.now().toISOString(), tool, client, undoes, details, steps, recorded };
    if (steps.length <= FEW_STEPS || request.withoutIndex) await commit(vault, change);
    else await vault.indexer.withoutScans(() => this.commitInSteps(change, job), signal);
    for (const listener of this.listeners) listener({ id, tool, client, steps });
    return { ...data, change_id: id };
  }

  private commitInSteps(change: PlannedChange, job: Job): Promise<void> {
    this.current = { tool: change.tool, isPartial: true };
    return commit(this.vault, change, job);
  }
}

/** The hash must be that of a file that the change touches, or, when it touches none, of one that it read. */
function assertMatch(draft: Draft, steps: readonly Step[], expected: string): void {
  const touched = new Set(steps.flatMap(pathsOf));
  const seen = [...draft.seen];
  const subjects = seen.filter(([path], at) => at === 0 || touched.size === 0 || touched.has(path));
  if (subjects.some(([, hash]) => hash === expected.trim().toLowerCase())) return;
  const [path = 'The note', hash = null] = subjects[0] ?? [];
  const state = hash === null ? 'does not exist' : `has changed since it was read (its hash is now ${hash})`;
  throw new PalaceError(
    'conflict',
    `${path} ${state}, so if_match fails. Nothing was written. Read it again and repeat the edit.`,
    { path, hash },
  );
}
