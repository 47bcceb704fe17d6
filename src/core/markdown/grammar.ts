// markdown-it's block rules, run in place over the note's own text, with Obsidian's blocks added.
// Its inline pass gives no positions and triples the cost, so inline.ts does that part.
import MarkdownIt, { type StateBlock, type Token } from 'markdown-it';
import type { Lines } from './lines.js';
import { MAX_NESTING } from './yaml-depth.js';

/** What a block rule reported. The rule fills in the optional fields, under markdown-it's names. */
export interface BlockNode {
  type: string;
  tag: string;
  /** How many lists, items and quotes enclose it. */
  depth: number;
  /** Past the markers of whatever encloses it. */
  start: number;
  /** First line and the line after the last, counted from 0. */
  map: [number, number];
  info: string;
}

const REPORTED = new Set([
  'paragraph_open',
  'heading_open',
  'fence',
  'code_block',
  'hr',
  'html_block',
  'table_open',
  'blockquote_open',
  'bullet_list_open',
  'ordered_list_open',
  'list_item_open',
  'math',
  'comment',
  'footnote',
]);
const FOOTNOTE = /\[\^[^\s[\]]+\]:/y;
const HEADING = /#{1,6}[ \t]/y;
const UNDERLINE = /[-=]/y;
/** HTML that runs to its own closing mark, across blank lines. */
const RAW_HTML = /<(?:[!?]|(?:script|pre|style|textarea)(?![\w-]))/iy;
const INTERRUPTS = { alt: ['paragraph', 'blockquote', 'list'] };

const markdown = new MarkdownIt({ html: true, maxNesting: Infinity }).disable('reference');

class NoteState extends markdown.block.State {
  readonly nodes: BlockNode[] = [];
  blockStart = 0;
  /** How many more lines may be tried as the lazy continuation of a quote. */
  lazyLines: number;
  /** How far the current paragraph was searched for each mark, and whether one is open there. */
  readonly marks = new Map<string, { from: number; to: number; open: boolean }>();
  private readonly discarded = {} as Token;

  constructor(
    text: string,
    lines: Lines,
    firstLine: number,
    readonly nesting: number,
  ) {
    super('', markdown, {}, []);
    this.src = text;
    this.lineMax = lines.starts.length;
    this.lazyLines = 1000 + 8 * this.lineMax;
    this.bMarks = lines.starts.concat(text.length);
    this.eMarks = lines.ends.concat(text.length);
    this.tShift = new Array<number>(this.lineMax + 1).fill(0);
    this.sCount = this.tShift.slice();
    this.bsCount = this.tShift.slice();
    for (let line = firstLine; line < this.lineMax; line++) {
      let at = lines.starts[line]!;
      let width = 0;
      for (let code; (code = text.charCodeAt(at)) === 32 || code === 9; at++) width += code === 9 ? 4 - (width % 4) : 1;
      this.tShift[line] = at - lines.starts[line]!;
      this.sCount[line] = width;
    }
  }

  contentStart(line: number): number {
    return this.bMarks[line]! + this.tShift[line]!;
  }

  override push(type: string, tag: string, nesting: number): Token {
    const depth = this.level;
    this.level += nesting;
    if (nesting < 0 || !REPORTED.has(type)) return this.discarded;
    const start = type === 'list_item_open' ? this.contentStart(this.line) : this.blockStart;
    const node: BlockNode = { type, tag, depth, start, map: [0, 0], info: '' };
    this.nodes.push(node);
    return node as unknown as Token;
  }

  /** Rules call this to copy a block's text, which ranges make needless. */
  override getLines(): string {
    return '';
  }

  leaf(type: string, from: number, to: number): true {
    this.push(type, '', 0).map = [from, to];
    this.line = to;
    return true;
  }
}

type Rule = (state: NoteState, line: number, endLine: number, silent: boolean) => boolean;

/** Runs before every block. Past the nesting limit, a line is plain text. */
const begin: Rule = (state, line) => {
  state.blockStart = state.contentStart(line);
  // A list and its item each count as a level.
  return state.level >= 2 * state.nesting && state.leaf('paragraph_open', line, line + 1);
};

/** Each quote looks ahead through all lines that might continue it, which is quadratic unless cut off. */
const endLazyQuote: Rule = (state, _line, _endLine, silent) =>
  silent && state.parentType === 'blockquote' && --state.lazyLines < 0;

function closesOpenMark(state: NoteState, mark: string, at: number): boolean {
  let seen = state.marks.get(mark);
  if (seen?.from !== state.blockStart || seen.to > at)
    seen = { from: state.blockStart, to: state.blockStart, open: false };
  if (state.src.slice(seen.to, at).split(mark).length % 2 === 0) seen.open = !seen.open;
  state.marks.set(mark, { ...seen, to: at });
  return seen.open;
}

/** `$$` and `%%` that open a line and close on a later one, blank lines or not. */
const fencedByMarks: Rule = (state, line, endLine, silent) => {
  const start = state.contentStart(line);
  const first = state.src.charCodeAt(start);
  if ((first !== 36 && first !== 37) || state.src.charCodeAt(start + 1) !== first) return false;
  if (state.sCount[line]! - state.blkIndent >= 4) return false;
  const mark = first === 36 ? '$$' : '%%';
  const close = state.src.indexOf(mark, start + 2);
  if (close < state.eMarks[line]! || close >= state.eMarks[endLine - 1]!) return false;
  if (silent) return state.parentType !== 'paragraph' || !closesOpenMark(state, mark, start);
  let last = line;
  while (state.eMarks[last]! <= close) last++;
  return state.leaf(first === 36 ? 'math' : 'comment', line, last + 1);
};

/** `[^1]: text`, with the lines that continue it and its indented paragraphs. */
const footnote: Rule = (state, line, endLine, silent) => {
  FOOTNOTE.lastIndex = state.contentStart(line);
  if (state.src.charCodeAt(FOOTNOTE.lastIndex) !== 91 || state.sCount[line]! - state.blkIndent >= 4) return false;
  if (!FOOTNOTE.test(state.src)) return false;
  if (silent) return true;
  const interrupters = markdown.block.ruler.getRules('paragraph');
  let last = line;
  for (let next = line + 1; next < endLine; next++) {
    if (state.isEmpty(next)) continue;
    const indented = state.sCount[next]! - state.blkIndent >= 2;
    if (!indented && (next > last + 1 || interrupters.some((rule) => rule(state, next, endLine, true)))) break;
    last = next;
  }
  return state.leaf('footnote', line, last + 1);
};

const ruleNamed = (name: string) => new MarkdownIt('zero').enable(name).block.ruler.getRules('')[0]!;
const [htmlBlock, underlinedHeading] = [ruleNamed('html_block'), ruleNamed('lheading')];

/** Where HTML that runs to the next blank line ends: before that at a heading, so that a `<br>` hides no section. */
function htmlEnd(state: NoteState, line: number, endLine: number): number {
  if (startsAt(RAW_HTML, state, line)) return endLine;
  let next = line + 1;
  while (next < endLine && !state.isEmpty(next) && !(state.sCount[next] === 0 && startsAt(HEADING, state, next)))
    next++;
  return next;
}

function startsAt(pattern: RegExp, state: NoteState, line: number): boolean {
  pattern.lastIndex = state.contentStart(line);
  return pattern.test(state.src);
}

const html: Rule = (state, line, endLine, silent) => {
  if (state.src.charCodeAt(state.contentStart(line)) !== 60) return false;
  try {
    return htmlBlock(state, line, silent ? endLine : htmlEnd(state, line, endLine), silent);
  } catch (error) {
    // markdown-it's pattern for a tag overflows the stack on megabytes of attributes, which then read as prose.
    if (error instanceof RangeError) return false;
    throw error;
  }
};

/** Only one line can be underlined: `---` below several is a rule, and `=` inside `$$` math is math. */
const underlined: Rule = (state, line, endLine, silent) => {
  if (line + 1 >= endLine || !startsAt(UNDERLINE, state, line + 1)) return false;
  const opensMath = state.src.slice(state.bMarks[line], state.eMarks[line]).split('$$').length % 2 === 0;
  return !opensMath && underlinedHeading(state, line, line + 2, silent);
};

const asRule = (rule: Rule) => rule as (state: StateBlock, line: number, endLine: number, silent: boolean) => boolean;
markdown.block.ruler.before('table', 'begin', asRule(begin));
markdown.block.ruler.before('table', 'fenced_by_marks', asRule(fencedByMarks), INTERRUPTS);
markdown.block.ruler.before('lheading', 'footnote', asRule(footnote), INTERRUPTS);
markdown.block.ruler.at('lheading', asRule(underlined));
markdown.block.ruler.at('html_block', asRule(html), { alt: ['paragraph', 'blockquote'] });
markdown.block.ruler.push('end_lazy_quote', asRule(endLazyQuote), { alt: ['blockquote'] });

/** Every block from `firstLine` (counted from 0) on, parents before their children. */
export function blockNodes(text: string, lines: Lines, firstLine: number, nesting: number): BlockNode[] {
  const state = new NoteState(text, lines, firstLine, Math.min(nesting, MAX_NESTING));
  markdown.block.tokenize(state, firstLine, state.lineMax);
  return state.nodes;
}
