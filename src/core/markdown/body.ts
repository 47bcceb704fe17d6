import type { BlockNode } from './grammar.js';
import { InlineScanner } from './inline.js';
import type { Lines } from './lines.js';
import type { Block, BlockKind, Heading, ListItem, ParsedNote, Span } from './types.js';

const KINDS: Record<string, BlockKind> = {
  paragraph_open: 'paragraph',
  heading_open: 'heading',
  bullet_list_open: 'list',
  ordered_list_open: 'list',
  blockquote_open: 'quote',
  fence: 'code',
  code_block: 'code',
  math: 'math',
  table_open: 'table',
  html_block: 'html',
  comment: 'comment',
  footnote: 'footnote',
  hr: 'rule',
};
const CALLOUT = /[ \t]*>[ \t]*\[!([^\]|\r\n]+)[^\]\r\n]{0,200}\]/y;
const ITEM_MARKER = /(?:[-*+]|\d+[.)])[ \t]*(?:\[([^\r\n])\](?:[ \t]+|(?=[\r\n]|$)))?/uy;
const BLOCK_ID = /(?<=^|[\s\]|])\^([a-z\d-]+)[ \t|]*$/i;
const MAX_ID = 200;

/** Turns the block rules' reports into the note's blocks, headings, items and block ids, and scans their prose. */
export class BodyReader {
  private readonly inline?: InlineScanner;
  private readonly sections: Heading[];
  /** The items that enclose the current node; `own` turns false at an item's first child list. */
  private readonly enclosing: { item: ListItem; depth: number; own: boolean }[] = [];

  constructor(
    private readonly note: ParsedNote,
    private readonly lines: Lines,
    scansProse = true,
  ) {
    if (scansProse) this.inline = new InlineScanner(note.text, lines, note);
    this.sections = note.headings.filter(({ sectionEnd }) => sectionEnd === note.text.length);
  }

  read(nodes: BlockNode[]): void {
    const { items } = this.note;
    const known = items.length;
    for (const node of nodes) {
      while (this.enclosing.length > 0 && this.enclosing.at(-1)!.depth >= node.depth) this.enclosing.pop();
      if (node.type === 'list_item_open') this.item(node);
      else this.block(node, KINDS[node.type]!);
    }
    for (let at = known; at < items.length; at++) this.fillItem(items[at]!);
  }

  private block(node: BlockNode, kind: BlockKind): void {
    const { note, lines } = this;
    const line = node.map[0] + 1;
    let endLine = node.map[1];
    while (endLine > line && this.isBlank(endLine)) endLine--;
    const end = lines.ends[endLine - 1]!;
    const block: Block = { start: node.depth === 0 ? lines.starts[line - 1]! : node.start, end, line, endLine, kind };
    if (node.depth === 0) note.blocks.push(block);
    const parent = this.enclosing.at(-1);
    if (kind === 'list' && parent) parent.own = false;
    if (kind === 'quote' && node.depth === 0) this.callout(block);
    if (kind === 'list' || kind === 'quote') return;
    if (parent?.own) {
      parent.item.end = end;
      parent.item.endLine = endLine;
    }
    if (kind === 'heading' && node.depth === 0) this.heading(block, Number(node.tag[1]));
    this.content(node, block);
  }

  private isBlank(line: number): boolean {
    for (let at = this.lines.starts[line - 1]!; at < this.lines.ends[line - 1]!; at++) {
      if (this.note.text[at] !== ' ' && this.note.text[at] !== '\t') return false;
    }
    return true;
  }

  private content(node: BlockNode, block: Block): void {
    const { note, lines } = this;
    const { start, end, line, kind } = block;
    if (kind === 'code') {
      const info = /\S+/.exec(node.info)?.[0];
      if (info) block.info = info;
      note.verbatim.push(info ? { start, end, line, kind, info } : { start, end, line, kind });
    } else if (kind === 'html') {
      if (note.text.startsWith('<!--', node.start)) block.kind = 'comment';
      note.verbatim.push({ start, end, line, kind: block.kind === 'comment' ? 'comment' : 'html' });
    } else if (kind !== 'rule') {
      const first = note.verbatim.length;
      if (kind !== 'table') this.inline?.scan(node.start, end);
      else
        for (let row = line; row <= block.endLine; row++) {
          this.inline?.scan(Math.max(node.start, lines.starts[row - 1]!), lines.ends[row - 1]!, true);
        }
      const whole = note.verbatim[first];
      if (kind === 'paragraph' && whole?.start === node.start && (whole.kind === 'comment' || whole.kind === 'math')) {
        if (note.text.slice(whole.end, end).trim() === '') block.kind = whole.kind;
      }
      this.blockId(node, block);
    }
  }

  private callout(block: Block): void {
    CALLOUT.lastIndex = block.start;
    const type = CALLOUT.exec(this.note.text.slice(0, block.start + 400))?.[1];
    if (type === undefined) return;
    block.kind = 'callout';
    block.info = type.trim().toLowerCase();
  }

  private heading({ start, end, line, endLine }: Block, level: number): void {
    const source = this.note.text;
    const text =
      endLine > line
        ? oneLine(source.slice(start, this.lines.ends[endLine - 2]), ' ')
        : atxText(source.slice(start, end), level);
    while (this.sections.length > 0 && this.sections.at(-1)!.level >= level) this.sections.pop()!.sectionEnd = start;
    const heading = {
      start,
      end,
      line,
      level,
      text,
      trail: [...(this.sections.at(-1)?.trail ?? []), text],
      sectionEnd: source.length,
    };
    this.sections.push(heading);
    this.note.headings.push(heading);
  }

  private item(node: BlockNode): void {
    const line = node.map[0] + 1;
    const item: ListItem = { start: node.start, end: this.lines.ends[line - 1]!, line, endLine: line, text: '' };
    const parent = this.enclosing.at(-1);
    if (parent) item.parentLine = parent.item.line;
    this.enclosing.push({ item, depth: node.depth, own: true });
    this.note.items.push(item);
  }

  private fillItem(item: ListItem): void {
    const { text } = this.note;
    ITEM_MARKER.lastIndex = item.start;
    const [marker = '', status] = ITEM_MARKER.exec(text) ?? [];
    if (status !== undefined) item.task = { status, at: item.start + marker.indexOf('[') + 1 };
    const own = text.slice(item.start + marker.length, item.end);
    item.text = item.endLine === item.line ? own.trim() : oneLine(own, '\n');
  }

  /** An id names its list item, else its top-level block; alone in a paragraph it names the block before. */
  private blockId(node: BlockNode, block: Block): void {
    const { note } = this;
    const from = Math.max(node.start, block.end - MAX_ID);
    const tail = note.text.slice(from, block.end);
    const match = tail.includes('^') ? BLOCK_ID.exec(tail) : null;
    if (!match) return;
    const mark = { start: from + match.index, end: from + match.index + 1 + match[1]!.length };
    const alone = node.depth === 0 && mark.start === node.start;
    const named: Span = this.enclosing.at(-1)?.item ?? (alone ? note.blocks.at(-2) : undefined) ?? note.blocks.at(-1)!;
    note.blockIds.push({ start: named.start, end: named.end, line: named.line, id: match[1]!, mark });
  }
}

/** Joins lines without their indentation and quote markers. */
function oneLine(text: string, separator: string): string {
  return text
    .split(/\r\n|\n|\r/)
    .map((line, index) => (index === 0 ? line : line.replace(/^[\s>]+/, '')).trim())
    .join(separator)
    .trim();
}

function atxText(line: string, level: number): string {
  const text = line.trim().slice(level);
  let end = text.length;
  while (text[end - 1] === '#') end--;
  return (text[end - 1] === ' ' || text[end - 1] === '\t' ? text.slice(0, end) : text).trim();
}
