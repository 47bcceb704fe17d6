import { contentHash } from '../../core/hash.js';
import { decodeText, encodeText } from '../../core/markdown/encoding.js';
import type { VaultFiles } from './files.js';
import { type Hunk, type LineDiff, hunksBetween, textBefore } from './model/hunks.js';
import type { Step } from './steps.js';

/** A write to a text file, as the lines that it changed. */
export interface Edit {
  op: 'edit';
  path: string;
  /** The hash of the file that it left; empty once its lines have been rewritten. */
  hash: string;
  hunks: Hunk[];
}

/** A step as the journal keeps it. */
export type RecordedStep = Step | Edit;

/** The search for the shortest diff is quadratic, so past this many edits a text counts as replaced. */
export const MOST_EDITS = 2000;

/**
 * Gives the function that turns a write into an edit. A file stays whole if it is new, removed or not text, or if it
 * holds the ignore key: only the whole of it says whether it is hidden.
 */
export async function stepRecorder(files: VaultFiles): Promise<(step: RecordedStep) => RecordedStep> {
  const { diffArrays } = await import('diff');
  const diff: LineDiff = (a, b) => diffArrays(a, b, { maxEditLength: MOST_EDITS });
  const mayHide = (text: string): boolean =>
    /^\s*---/.test(text) &&
    text
      .slice(0, text.indexOf('\n---') >>> 0)
      .toLowerCase()
      .includes(files.ignoreKey.toLowerCase());
  return (step) => {
    if (step.op !== 'write' || !step.before || !step.after) return step;
    const [before, after] = [decodeText(step.before), files.wrap(step.path, step.after)];
    if (before.encoding !== after.encoding || [before, after].some(({ exact, text }) => !exact || mayHide(text)))
      return step;
    return {
      op: 'edit',
      path: step.path,
      hash: after.hash,
      // A copy, since a line that is cut from a text keeps all of that text in memory.
      hunks: structuredClone(hunksBetween(before.text, after.text, diff)),
    };
  };
}

/** The write that an edit was, if `now` is the file exactly as it left it. */
export function writeOf(
  { path, hash, hunks }: Edit,
  now: Uint8Array | null,
): Extract<Step, { op: 'write' }> | undefined {
  if (!now || contentHash(now) !== hash) return undefined;
  const { text, encoding } = decodeText(now);
  return { op: 'write', path, before: encodeText(textBefore(text, hunks), encoding), after: now };
}

/** All the text that a step holds. */
export function textsOf(step: RecordedStep): string[] {
  if (step.op === 'edit') return step.hunks.flatMap(({ removed, added }) => [removed.join('\n'), added.join('\n')]);
  return step.op === 'write' ? [step.before, step.after].flatMap((bytes) => (bytes ? decodeText(bytes).text : [])) : [];
}

/** A step with each of its texts rewritten; the same object if that changes nothing. */
export function mapTexts(step: RecordedStep, rewrite: (text: string) => string): RecordedStep {
  if (textsOf(step).every((text) => rewrite(text) === text)) return step;
  const lines = (given: string[]): string[] => (given.length > 0 ? rewrite(given.join('\n')).split('\n') : []);
  if (step.op === 'edit') {
    const hunks = step.hunks.map((hunk) => ({ ...hunk, removed: lines(hunk.removed), added: lines(hunk.added) }));
    return { ...step, hash: '', hunks };
  }
  const file = (bytes: Uint8Array | null): Uint8Array | null => {
    const decoded = bytes && decodeText(bytes);
    return decoded && encodeText(rewrite(decoded.text), decoded.encoding);
  };
  return step.op === 'write' ? { ...step, before: file(step.before), after: file(step.after) } : step;
}
