import { DAY_MS } from '../../core/dates/spans.js';

const FIRST_MS = 1000;

/** Tries something again after a pause that doubles with each failure. It never keeps the process alive. */
export class Retry {
  private timer?: NodeJS.Timeout;
  private pause = FIRST_MS;
  private failed = false;
  private stopped = false;

  constructor(
    private readonly attempt: () => void,
    private readonly longestMs = 5 * 60_000,
  ) {}

  /** True between a failure and the next attempt. */
  get isWaiting(): boolean {
    return this.failed;
  }

  later(): void {
    if (this.failed) return;
    this.failed = true;
    this.schedule(this.pause);
    this.pause = Math.min(this.pause * 2, this.longestMs);
  }

  /** Looks again shortly, with nothing having failed. */
  soon(): void {
    if (!this.failed) this.schedule(2 * FIRST_MS);
  }

  reset(): void {
    [this.pause, this.failed] = [FIRST_MS, false];
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private schedule(ms: number): void {
    clearTimeout(this.timer);
    if (this.stopped) return;
    this.timer = setTimeout(() => {
      this.failed = false;
      this.attempt();
    }, ms).unref();
  }
}

/** Does housekeeping a few minutes from now, then once a day. A failure waits for the next day. Returns the way to stop. */
export function daily(work: () => Promise<void>): () => void {
  const run = (): void => void work().catch(() => {});
  const timers = [setTimeout(run, 5 * 60_000).unref(), setInterval(run, DAY_MS).unref()];
  return () => timers.forEach(clearTimeout);
}
