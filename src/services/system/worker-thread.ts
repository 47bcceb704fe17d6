import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** A thread that runs `<name>.worker.ts` and answers each message, in the order that it is asked. */
export class WorkerThread<Question, Answer> {
  private readonly worker: Worker;
  private readonly waiting: ((answer?: Answer) => void)[] = [];
  private ended = false;

  constructor(name: string, workerData?: unknown) {
    this.worker = new Worker(createRequire(import.meta.url).resolve(`#workers/${name}`), {
      workerData,
      // A small heap keeps the process small. A note too large for it ends the worker.
      resourceLimits: { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 64 },
    })
      .on('message', (answer: Answer) => this.waiting.shift()?.(answer))
      .on('messageerror', () => this.stop())
      .on('error', () => undefined)
      .on('exit', () => {
        this.ended = true;
        for (const answer of this.waiting.splice(0)) answer();
      });
  }

  /** Undefined if the thread has ended: the caller then does the work itself. */
  async ask(question: Question): Promise<Answer | undefined> {
    if (this.ended) return undefined;
    this.worker.postMessage(question);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    void this.worker.terminate();
  }
}
