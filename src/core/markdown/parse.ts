import type { Range } from '../splice.js';
import { BodyReader } from './body.js';
import { inlineFields } from './fields.js';
import { readFrontmatter } from './frontmatter.js';
import { blockNodes } from './grammar.js';
import { Lines } from './lines.js';
import type { ParsedNote } from './types.js';

const outerFirst = (a: Range, b: Range) => a.start - b.start || b.end - a.end;

/** Reads a note as Obsidian does. Any text is a note: this never throws, and takes time in step with its length. */
export function parseNote(text: string, limits: { nesting: number } = { nesting: 64 }): ParsedNote {
  const { note, lines, firstLine } = beginNote(text, limits);
  finishNote(note, lines, firstLine, limits);
  return note;
}

/** For finding headings and block ids alone. It leaves out links, tags and all else within a line. */
export function parseOutline(text: string, limits: { nesting: number }): ParsedNote {
  const { note, lines, firstLine } = beginNote(text, limits);
  new BodyReader(note, lines, false).read(blockNodes(text, lines, firstLine, limits.nesting));
  return note;
}

/** A note with only its properties read. */
export interface BegunNote {
  note: ParsedNote;
  lines: Lines;
  /** Of the body, counted from 0. */
  firstLine: number;
}

export function beginNote(text: string, limits: { nesting: number }, lines = new Lines(text)): BegunNote {
  const note: ParsedNote = {
    text,
    properties: {},
    bodyStart: 0,
    headings: [],
    blocks: [],
    blockIds: [],
    links: [],
    tags: [],
    items: [],
    fields: [],
    verbatim: [],
  };
  return { note, lines, firstLine: readFrontmatter(note, lines, limits.nesting) };
}

/** Reads the body from `firstLine` on, into a note that has all that stands before it. */
export function finishNote(note: ParsedNote, lines: Lines, firstLine: number, limits: { nesting: number }): void {
  new BodyReader(note, lines).read(blockNodes(note.text, lines, firstLine, limits.nesting));
  note.links.sort(outerFirst);
  note.verbatim.sort(outerFirst);
  note.blockIds.sort(outerFirst);
  note.fields = note.fields.concat(inlineFields(note, lines, lines.starts[firstLine] ?? note.text.length));
}
