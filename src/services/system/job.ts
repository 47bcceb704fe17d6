import { setImmediate as nextTurn } from 'node:timers/promises';

export type Progress = (done: number, total: number, message: string) => void;

export interface JobCaller {
  signal?: AbortSignal;
  progress?: Progress;
}

/** How long a job keeps the thread. A call that waits for a model or a socket meets this wait a few times. */
const SLICE_MS = 5;
/** It also gives way after this many steps, so that what it reports does not depend on the machine's speed. */
const SLICE_STEPS = 200;
const REPORT_MS = 100;

/**
 * Long work on the thread that answers calls. Between its steps it lets other calls run, reports how far it is, and
 * throws if it has been cancelled. Work that ends within one slice does none of these.
 *
 * Anything may happen between two steps, so keep no transaction or database cursor open across one.
 */
export class Job {
  private slice = { start: performance.now(), steps: 0 };
  private reported = { at: 0, message: '' };

  constructor(private readonly caller: JobCaller = {}) {}

  /** Await this before each step. Without a `message`, nothing is reported. */
  async step(done = 0, total = 0, message = ''): Promise<void> {
    if (++this.slice.steps < SLICE_STEPS && performance.now() - this.slice.start < SLICE_MS) return;
    this.report(done, total, message);
    await this.giveWay();
  }

  /** The items in turn, each as a step. */
  async *each<T>(items: readonly T[], message?: string): AsyncGenerator<T> {
    for (let at = 0; at < items.length; at++) {
      await this.step(at, items.length, message);
      yield items[at]!;
    }
  }

  /** Lets other calls run now, and throws if a cancellation was among the input. */
  async giveWay(): Promise<void> {
    // The first turn of the event loop may end before it has looked at its input again.
    await nextTurn();
    await nextTurn();
    this.slice = { start: performance.now(), steps: 0 };
    this.caller.signal?.throwIfAborted();
  }

  /** The same job, for a part that must run to its end once it has begun. */
  withoutCancel(): Job {
    return new Job({ progress: this.caller.progress });
  }

  private report(done: number, total: number, message: string): void {
    const at = performance.now();
    if (message === '' || done === 0) return;
    if (message === this.reported.message && at - this.reported.at < REPORT_MS) return;
    this.reported = { at, message };
    this.caller.progress?.(done, total, message);
  }
}
