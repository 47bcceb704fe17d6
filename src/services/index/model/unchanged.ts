import { firstDifference } from '../../../core/markdown/reparse.js';
import type { Heading, ParsedNote, Span, Verbatim } from '../../../core/markdown/types.js';
import type { Passage } from './cut.js';

/** The offset up to which two versions of a note have the same body, read in the same way. */
export function sameUntil(before: ParsedNote, after: ParsedNote): number {
  if (before.bodyStart !== after.bodyStart) return 0;
  const isSameHeading = (a: Heading, b: Heading): boolean => a.level === b.level && a.text === b.text;
  return Math.min(
    firstDifference(before.text, after.text, after.bodyStart),
    firstOther(before.headings, after.headings, isSameHeading),
    firstOther<Verbatim>(before.verbatim, after.verbatim, (a, b) => a.kind === b.kind),
  );
}

/** The offset up to which a version that was parsed from another has taken over its blocks. */
export function sharedUntil(before: ParsedNote, after: ParsedNote): number {
  let at = 0;
  while (at < before.blocks.length && before.blocks[at] === after.blocks[at]) at++;
  return before.blocks[at - 1]?.end ?? 0;
}

export function isSamePassage(a: Passage, b: Passage | undefined): boolean {
  return a.start === b?.start && a.end === b.end && a.line === b.line && a.section === b.section && a.quiet === b.quiet;
}

/** Where the first span starts that is not in both lists. */
function firstOther<T extends Span>(
  before: readonly T[],
  after: readonly T[],
  isAlike: (a: T, b: T) => boolean,
): number {
  for (let at = 0; ; at++) {
    const [a, b] = [before[at], after[at]];
    if (!a || !b || a.start !== b.start || a.end !== b.end || !isAlike(a, b))
      return Math.min(a?.start ?? Infinity, b?.start ?? Infinity);
  }
}
