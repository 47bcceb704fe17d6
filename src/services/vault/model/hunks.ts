import { contentHash } from '../../../core/hash.js';
import { firstDifference } from '../../../core/markdown/reparse.js';

/** A run of lines that an edit replaced. Its surroundings are kept as hashes, so that it holds no text but its own. */
export interface Hunk {
  /** Where `added` starts in the edited text, from 0. */
  line: number;
  removed: string[];
  added: string[];
  /** The nearest line with text on each side, and the very next line. Empty at an end of the file. */
  above: string;
  below: string;
  next: string;
  /** The number of blank lines right above it. */
  gap: number;
}

/** The runs of a line diff, as the `diff` library gives them. Undefined if the search was given up. */
export type LineDiff = (
  a: string[],
  b: string[],
) => { value: string[]; added: boolean; removed: boolean }[] | undefined;

const isBlank = (line: string): boolean => line.trim() === '';
const hashOf = (line: string | undefined): string => (line === undefined ? '' : contentHash(line.trim()).slice(0, 6));

/** How many lines above or below a hunk are looked at. */
const REACH = 500;

export function hunksBetween(before: string, after: string, diff: LineDiff): Hunk[] {
  // A long note's lines well above the first change are only counted.
  let from = firstDifference(before, after);
  for (let left = 4 * REACH; left > 0 && from > 0; left--) from = before.lastIndexOf('\n', from - 1);
  from = from > 0 ? from + 1 : 0;
  let skipped = 0;
  for (let at = 0; at < from; at = before.indexOf('\n', at) + 1) skipped++;
  const hunks = hunksOfLines(before.slice(from).split('\n'), after.slice(from).split('\n'), diff);
  return hunks.map((hunk) => ({ ...hunk, line: hunk.line + skipped }));
}

function hunksOfLines(old: string[], now: string[], diff: LineDiff): Hunk[] {
  // The end is trimmed first, so that an appended paragraph takes the blank line before it, and not the final newline.
  let [head, tail] = [0, 0];
  const most = Math.min(old.length, now.length);
  while (tail < most && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  while (head < most - tail && old[head] === now[head]) head++;
  const [gone, come] = [old.slice(head, old.length - tail), now.slice(head, now.length - tail)];
  const runs = (gone.length > 0 && come.length > 0 && diff(gone, come)) || [
    { value: gone, added: false, removed: true },
    { value: come, added: true, removed: false },
  ];
  const spans: Pick<Hunk, 'line' | 'removed' | 'added'>[] = [];
  let [line, isOpen] = [head, false];
  for (const { value, added, removed } of runs) {
    if ((added || removed) && !isOpen) spans.push({ line, removed: [], added: [] });
    if (added || removed) spans.at(-1)![added ? 'added' : 'removed'] = value;
    isOpen = added || removed;
    if (!removed) line += value.length;
  }
  return spans.map((span) => {
    const end = span.line + span.added.length;
    const [above, below] = [nearest(now, span.line - 1, -1, isBlank), nearest(now, end, 1, isBlank)];
    return {
      ...span,
      above: hashOf(above),
      below: hashOf(below),
      next: hashOf(now[end]),
      gap: gapAbove(now, span.line),
    };
  });
}

/** The text before an edit, from exactly the text after it. */
export function textBefore(after: string, hunks: readonly Hunk[]): string {
  const lines = after.split('\n');
  let from = 0;
  const parts = hunks.flatMap(({ line, added, removed }) => [
    lines.slice(from, line),
    ((from = line + added.length), removed),
  ]);
  return [...parts, lines.slice(from)].flat().join('\n');
}

/** Each edit moves such a property on, so a later value is no reason to refuse an undo. */
const TIME_PROPERTY = /^[\w -]*(modified|updated)[\w -]*: *["']?\d{4}/i;

/**
 * Takes an edit out of a text that has been edited again since. Returns the hunk that a later edit overlaps, if one does.
 * `later` holds the lines that Palace itself has added since.
 */
export function withoutEdit(text: string, hunks: readonly Hunk[], later: ReadonlySet<string>): string | Hunk {
  const lines = text.split('\n');
  const placed: Hunk[] = [];
  for (const hunk of hunks) {
    const last = placed.at(-1);
    const line = placeOf(lines, hunk, later, last ? last.line + last.added.length : 0);
    if (line !== undefined) placed.push({ ...hunk, line });
    else if (![...hunk.added, ...hunk.removed].every((each) => TIME_PROPERTY.test(each))) return hunk;
  }
  return textBefore(text, placed);
}

/** The one place, from line `from` on, that has the hunk's lines and fits its surroundings best. */
function placeOf(lines: string[], hunk: Hunk, later: ReadonlySet<string>, from: number): number | undefined {
  const { added } = hunk;
  const hasText = !added.every(isBlank);
  const hashes = new Map<string | undefined, string>();
  const is = (line: string | undefined, hash: string): boolean =>
    (hashes.get(line) ?? hashes.set(line, hashOf(line)).get(line)) === hash;
  const fits = (at: number, step: number, hash: string): number =>
    [isBlank, (line: string) => isBlank(line) || later.has(line)].some((skip) =>
      is(nearest(lines, at, step, skip), hash),
    )
      ? 1
      : 0;
  let best: { score: number; places: number[] } = { score: 1, places: [] };
  for (let at = from; at + added.length <= lines.length; at++) {
    if (!added.every((line, offset) => lines[at + offset] === line)) continue;
    const end = at + added.length;
    if (hasText && !later.has(lines[end] ?? '') && continues(lines[end], hunk)) continue;
    const sides = fits(at - 1, -1, hunk.above) + fits(end, 1, hunk.below);
    // Removed lines have only their surroundings to go by, and both sides must be as they were.
    const score = hasText ? sides : sides === 2 ? 2 + Number(gapAbove(lines, at) === hunk.gap) : 0;
    if (score > best.score) best = { score, places: [] };
    if (score === best.score) best.places.push(at);
  }
  const [first, ...others] = best.places;
  // Within one run of blank lines, any place gives the same note.
  const isOnePlace = others.length === 0 || (!hasText && lines.slice(first, others.at(-1)).every(isBlank));
  return isOnePlace ? first : undefined;
}

/** Whether a line that now follows a hunk goes on with its paragraph or list item. */
function continues(line: string | undefined, { next, added }: Hunk): boolean {
  if (line === undefined || isBlank(line) || hashOf(line) === next || isBlank(added.at(-1) ?? '')) return false;
  return /^\s/.test(line) || ([hashOf(''), ''].includes(next) && !/^([-*+|]|\d+[.)]|#+) /.test(line));
}

function gapAbove(lines: string[], at: number): number {
  let gap = 0;
  while (gap < Math.min(at, REACH) && isBlank(lines[at - 1 - gap]!)) gap++;
  return gap;
}

/** A long run of lines to skip is not followed to its end, which keeps the search linear. */
function nearest(lines: string[], from: number, step: number, skip: (line: string) => boolean): string | undefined {
  let at = from;
  while (at in lines && skip(lines[at]!) && Math.abs(at - from) < REACH) at += step;
  return lines[at];
}

/** The lines that stand now where a hunk's were, as far as its surroundings still show. */
export function linesInPlaceOf(text: string, { line, added, above, below }: Hunk): string[] {
  const lines = text.split('\n');
  const anchor = above === '' ? -1 : lines.findIndex((each) => hashOf(each) === above);
  const start = anchor >= 0 || above === '' ? anchor + 1 : line;
  const window = lines.slice(start, start + added.length + 20);
  const end = window.findIndex((each) => hashOf(each) === below);
  return end < 0 ? window : window.slice(0, end);
}
