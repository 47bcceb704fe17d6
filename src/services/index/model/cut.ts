import type { Block, ParsedNote, Span } from '../../../core/markdown/types.js';
import { countBefore } from '../../../core/splice.js';
import { inlineData, withoutData } from '../../../core/text/inline-data.js';

/** A paragraph or so of a note: the unit that is matched, and that recall returns. */
export interface Passage extends Span {
  endLine: number;
  /** The position in `note.headings` of the heading it stands under, or -1. */
  section: number;
  /** Holds only comments and headings, so a reader sees no prose. */
  quiet: boolean;
}

/** A block shorter than this says too little alone, and takes in the next. */
const SHORTEST = 60;
/** About 150 tokens: several fit in an answer, and a small model reads one whole. */
const LONGEST = 600;
/** A position in a note fits in 16 bits, with two to spare for its names and its properties. */
export const MAX_PASSAGES = 2 ** 16 - 2;

/** Where a long block may be cut. Vectors are stored by the text of a passage, so a change here has them paid for again. */
const BREAKS = [/\n(?=\S)/g, /\n|\r(?!\n)/g, /[.!?]["')\]]? |[。！？]/g, /[ \t、，]/g];

/**
 * Passages in order. Together they cover every block of the body but its rules. `known` are those of an earlier version
 * that was the same up to where they end.
 */
export function cutPassages(note: ParsedNote, known: readonly Passage[] = []): Passage[] {
  const { blocks } = note;
  // Cutting goes on from the last one that begins a block, since nothing before that depends on what follows.
  const blockOf = (passage: Passage): number => countBefore(blocks, passage.start);
  const last = known.findLastIndex((passage) => blocks[blockOf(passage)]?.start === passage.start);
  const passages = known.slice(0, Math.max(0, last));
  let section = -1;
  let open: Passage | undefined;
  let prose = 0;
  for (const block of last > 0 ? blocks.slice(blockOf(known[last]!)) : blocks) {
    if (block.kind === 'rule') continue;
    while (section + 1 < note.headings.length && note.headings[section + 1]!.start <= block.start) section++;
    const quiet = block.kind === 'heading' || isComment(block, note.text);
    for (const piece of split(block, note.text)) {
      const fits = open !== undefined && piece.end - open.start <= LONGEST * 1.5;
      if (open && fits && joins(open, prose, block, quiet, note.text)) {
        open.end = piece.end;
        open.endLine = piece.endLine;
        open.section = section;
        open.quiet &&= quiet;
      } else {
        passages.push(
          (open = { start: piece.start, end: piece.end, line: piece.line, endLine: piece.endLine, section, quiet }),
        );
        prose = 0;
      }
      if (!quiet) prose += piece.end - piece.start;
    }
  }
  return passages.length > MAX_PASSAGES ? coarsen(passages) : passages;
}

function isComment(block: Block, text: string): boolean {
  return block.kind === 'comment' || (block.kind === 'html' && text.startsWith('<!--', block.start));
}

/** A heading goes with what follows it, and so does a short lead-in. Long comments keep to themselves. */
function joins(open: Passage, prose: number, next: Block, nextIsQuiet: boolean, text: string): boolean {
  if (!open.quiet) return !nextIsQuiet && prose < SHORTEST;
  if (open.end - open.start < SHORTEST * 2 || (nextIsQuiet && next.kind !== 'heading')) return true;
  return !/%%|<!--/.test(text.slice(open.start, open.end));
}

/** A long block in even pieces, cut between items, else lines, else sentences, else words. */
function split(block: Block, text: string): (Span & { endLine: number })[] {
  if (block.end - block.start <= LONGEST)
    return [{ start: block.start, end: block.end, line: block.line, endLine: block.endLine }];
  // A pasted image is never cut, and takes up no room.
  const source = text.slice(block.start, block.end);
  const [data, prose] = [inlineData(source), withoutData(source)];
  let [passed, skipped] = [0, 0];
  const offsetOf = (at: number): number => {
    for (; passed < data.length && data[passed]!.start - skipped <= at; passed++)
      skipped += data[passed]!.end - data[passed]!.start;
    return block.start + at + skipped;
  };
  const pieces = [];
  let line = block.line;
  for (let start = 0; start < prose.length;) {
    const left = prose.length - start;
    const aim = Math.min(LONGEST, (left / Math.ceil(left / LONGEST)) * 1.2);
    const next = left <= LONGEST ? prose.length : start + lastBreak(prose.slice(start, start + aim));
    const kept = prose.slice(start, next).trimEnd();
    if (kept !== '')
      pieces.push({
        start: offsetOf(start),
        end: offsetOf(start + kept.length),
        line,
        endLine: line + lineBreaks(kept),
      });
    line += lineBreaks(prose.slice(start, next));
    start = next;
  }
  return pieces;
}

function lastBreak(window: string): number {
  for (const pattern of BREAKS) {
    const last = [...window.slice(0, -1).matchAll(pattern)].at(-1);
    const at = last ? last.index + last[0].length : 0;
    if (at > window.length / 3 && window[at] !== '\n') return at;
  }
  return /[\ud800-\udbff\r]$/.test(window) ? window.length - 1 : window.length;
}

function lineBreaks(text: string): number {
  return text.match(/\r\n|\n|\r/g)?.length ?? 0;
}

function coarsen(passages: Passage[]): Passage[] {
  const step = Math.ceil(passages.length / MAX_PASSAGES);
  return passages.flatMap((first, at) => {
    const last = passages[Math.min(at + step, passages.length) - 1] ?? first;
    return at % step === 0 ? [{ ...first, end: last.end, endLine: last.endLine, quiet: false }] : [];
  });
}
