import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 1000;
const PAUSE_MS = 20;

/** Gives an agent that writes its transcript late a moment to do so. False if the transcript is still behind. */
export async function transcriptCatchesUp(transcript?: string, wholeAfter?: number): Promise<boolean> {
  if (transcript === undefined || wholeAfter === undefined) return true;
  for (let waited = 0; waited <= PATIENCE_MS; waited += PAUSE_MS) {
    if ((statSync(transcript, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= wholeAfter) return true;
    await sleep(PAUSE_MS);
  }
  return false;
}
