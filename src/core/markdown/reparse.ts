import { countBefore } from '../splice.js';
import { Lines } from './lines.js';
import { beginNote, finishNote, parseNote } from './parse.js';
import type { Block, ParsedNote, Span } from './types.js';

/** A block's end is decided by the first two lines that follow it, so this many blocks before a change are read again. */
const MARGIN = 3;
const STRIDE = 4096;

/** The first offset from `from` on at which two texts differ, or the end of the shorter. */
export function firstDifference(a: string, b: string, from = 0): number {
  const end = Math.min(a.length, b.length);
  let at = from;
  while (at + STRIDE <= end && a.slice(at, at + STRIDE) === b.slice(at, at + STRIDE)) at += STRIDE;
  while (at < end && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return at;
}

/**
 * The same as `parseNote(text)`, given an earlier version of the note. It reads the properties, and the body from shortly
 * before its first change. What stands before that is shared with `earlier`, so neither may be modified.
 */
export function reparseNote(earlier: ParsedNote, text: string, limits: { nesting: number }): ParsedNote {
  const { note, lines } = beginNote(text, limits, linesOf(earlier, text));
  LINES.set(note, lines);
  const restart = restartOf(earlier, text);
  const isInPlace = restart && note.bodyStart === earlier.bodyStart && lines.at(restart.start) === restart.line;
  if (!isInPlace || hasOpenMark(earlier, text, restart.start)) return parseNote(text, limits);

  const { start, line, list } = restart;
  const before = <T extends Span>(spans: readonly T[]): T[] => spans.slice(0, countBefore(spans, start));
  note.blocks = before(earlier.blocks);
  note.headings = before(earlier.headings).map((heading) =>
    heading.sectionEnd < start ? heading : { ...heading, sectionEnd: text.length },
  );
  note.blockIds = earlier.blockIds.filter(({ mark }) => mark.start < start);
  note.links = note.links.concat(before(earlier.links).slice(countBefore(earlier.links, note.bodyStart)));
  note.tags = before(earlier.tags);
  note.items = before(earlier.items);
  note.fields = before(earlier.fields);
  note.verbatim = before(earlier.verbatim);
  const kept = note.blocks.length;
  finishNote(note, lines, line - 1, limits);
  if (!list) return note;

  // The rest of a list was read as a list of its own. An id below it names the whole.
  const [rest] = note.blocks.splice(kept, 1);
  const isNamed = note.blockIds.some((id) => id.mark.start > rest!.end && id.start === start);
  if (rest?.kind !== 'list' || isNamed) return parseNote(text, limits);
  note.blocks[kept - 1] = { ...list, end: rest.end, endLine: rest.endLine };
  return note;
}

/** The lines of the notes that were made here, for their next version. */
const LINES = new WeakMap<ParsedNote, Lines>();

function linesOf(earlier: ParsedNote, text: string): Lines {
  const known = LINES.get(earlier);
  if (!known) return new Lines(text);
  // A property's value may have changed, if it takes up the same room.
  const [was, is] = [earlier.text, text].map((each) => each.slice(0, earlier.bodyStart).replace(/[^\r\n]/g, ' '));
  const same = was === is ? firstDifference(earlier.text, text, earlier.bodyStart) : 0;
  // One line less, since a line feed may have joined the return before it.
  return new Lines(text, known, Math.max(0, known.at(same) - 2));
}

/** Where reading can begin again: at an item of a long `list`, or at a block below a blank line. */
function restartOf(earlier: ParsedNote, text: string): { start: number; line: number; list?: Block } | undefined {
  const { blocks, items } = earlier;
  const change = firstDifference(earlier.text, text, earlier.bodyStart);
  let at = countBefore(blocks, change) - MARGIN;
  const list = blocks.slice(Math.max(0, at), at + MARGIN).findLast(({ kind }) => kind === 'list');
  for (let item = countBefore(items, Math.min(change, list?.end ?? 0)) - 1, passed = 0; list && item >= 0; item--) {
    const { start, line } = items[item]!;
    if (start <= list.start) break;
    if (/[\r\n]/.test(text[start - 1]!) && ++passed === MARGIN) return { start, line, list };
  }
  while (at > 0 && blocks[at]!.line <= blocks[at - 1]!.endLine + 1) at--;
  return at > 0 ? { start: blocks[at]!.start, line: blocks[at]!.line } : undefined;
}

/** Whether a `$$` or `%%` that opens a line before `start` may be closed, or may have been, by one after it. */
function hasOpenMark(earlier: ParsedNote, text: string, start: number): boolean {
  return ['$$', '%%'].some((mark) => {
    if (!text.includes(mark, start) && !earlier.text.includes(mark, start)) return false;
    const last = text.lastIndexOf(mark, start - 1);
    const block = earlier.blocks[countBefore(earlier.blocks, last + 1) - 1];
    if (last < 0 || !block) return false;
    const closesBlock = block.kind === (mark === '$$' ? 'math' : 'comment') && text.startsWith(mark, block.start);
    if (closesBlock && text.indexOf(mark, block.start + 2) === last) return false;
    return /(?:^|[\r\n])[ \t>*+\d.)-]*[$%]?$/.test(text.slice(Math.max(0, last - 200), last));
  });
}
