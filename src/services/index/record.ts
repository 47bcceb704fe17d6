import { isDeepStrictEqual } from 'node:util';
import { canvasAsNote } from '../../core/canvas/as-note.js';
import { isCopyByName } from '../../core/conflict-copies.js';
import { messageOf } from '../../core/errors.js';
import { drawingDataStart } from '../../core/markdown/excalidraw.js';
import { noteFacts } from '../../core/markdown/facts.js';
import { NoteFile } from '../../core/markdown/note-file.js';
import { parseNote } from '../../core/markdown/parse.js';
import type { Link, NoteFacts, ParsedNote, Properties } from '../../core/markdown/types.js';
import { fold, kindOf, nameKey } from '../../core/paths.js';
import type { Tokeniser } from '../../core/text/tokeniser.js';
import { countTokens } from '../../core/tokens.js';
import { type PassageList, passagesOf } from './model/passage-list.js';
import { LARGE_TEXT, PieceCutter, type Pieces } from './model/pieces.js';
import { type PassageRows, passageRows } from './passage-table.js';
import { PERMALINK } from './reads/relations.js';

type Text = string | null;

/** The columns of `files` from `title` to `date`. */
export type FactColumns = [
  title: string,
  type: Text,
  status: Text,
  source: Text,
  description: Text,
  confidence: number | null,
  verified: number | null,
  created: Text,
  modified: Text,
  date: Text,
];

export type LinkRow = [
  name: string,
  target: string,
  subpath: Text,
  display: Text,
  embed: number,
  property: Text,
  start: number,
  end: number,
  line: number,
];

/** All that the index keeps of a file's content, as rows without their ids: the thread that writes has only to bind them. */
export interface Content {
  hash: string;
  facts: FactColumns;
  lines: number;
  tokens: number;
  /** JSON, as are `fields` and `items`. */
  properties: string;
  text: [bodyStart: number, tasks: number, text: string, fields: string, items: string];
  aliases: [key: string, alias: string, isTitle: number][];
  tags: string[];
  links: LinkRow[];
  /** A note that was removed, or opts out, is not searched at all. */
  passages: PassageRows | null;
  /** Of a large note. The long columns of `text` and `passages` are then empty. */
  pieces?: Pieces;
  problem: Text;
  /** The first so many `links` are those of the version with this hash. */
  sameLinks?: { hash: string; count: number };
}

/** What keeps the latest versions of large files, so that only what changed in one is read again. */
export interface FileWrapper {
  wrap(path: string, bytes: Uint8Array): NoteFile;
}

/** What was last made of each kept file, by its lineage. */
const lastRead = new WeakMap<
  object,
  { hash: string; links: Link[]; linkRows: LinkRow[]; passages?: PassageList; cutter?: PieceCutter }
>();

export interface ReadingRules {
  nesting: number;
  ignoreKey: string;
}

/** Parses a note or a canvas once for every table. A fault in one file is reported, never thrown. */
export function contentOf(
  path: string,
  bytes: Uint8Array,
  rules: ReadingRules,
  tokeniser: Tokeniser,
  files?: FileWrapper,
): Content | 'ignored' | { problem: string } {
  try {
    const file = files?.wrap(path, bytes) ?? new NoteFile(path, bytes, rules);
    if (file.hidesItself(rules.ignoreKey)) return 'ignored';
    const { note, links } = kindOf(path) === 'canvas' ? canvasAsNote(file.text) : withoutDrawing(file, rules);
    const facts = noteFacts(path, note);
    const isSetAside = facts.type === 'memory' && isCopyByName(path);
    const excluded = fold(facts.status ?? '') === 'removed' || note.properties.recall === false || isSetAside;
    const tasks = note.items.filter((item) => item.task).length;
    const last = files && lastRead.get(file.lineage);
    const passages = excluded ? undefined : passagesOf(path, note, facts, tokeniser, last?.passages);
    const cutter = note.text.length >= LARGE_TEXT ? (last?.cutter ?? new PieceCutter()) : undefined;
    const long = cutter ? inPieces(note, tasks, passages, cutter) : whole(note, tasks, passages);
    const sameLinks = last ? countSame(last.links, links) : 0;
    const linkRows = (last?.linkRows.slice(0, sameLinks) ?? []).concat(links.slice(sameLinks).map(linkRow));
    if (files) lastRead.set(file.lineage, { hash: file.hash, links, linkRows, passages, cutter });
    return {
      hash: file.hash,
      facts: factColumns(facts),
      lines: note.blocks.at(-1)?.endLine ?? 0,
      tokens: countTokens(note.text),
      properties: JSON.stringify(note.properties),
      text: long.text,
      aliases: aliasRows(path, facts, note.properties),
      tags: facts.tags,
      links: linkRows,
      passages: long.passages,
      pieces: long.pieces,
      problem: problemOf(note, file),
      sameLinks: last && { hash: last.hash, count: sameLinks },
    };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

type LongColumns = Pick<Content, 'text' | 'passages' | 'pieces'>;

function whole({ bodyStart, text, fields, items }: ParsedNote, tasks: number, list?: PassageList): LongColumns {
  return {
    text: [bodyStart, tasks, text, JSON.stringify(fields), JSON.stringify(items)],
    passages: list ? passageRows(list.finish()) : null,
  };
}

function inPieces(note: ParsedNote, tasks: number, list: PassageList | undefined, cutter: PieceCutter): LongColumns {
  const indexed = list?.finishInPieces(cutter);
  return {
    text: [note.bodyStart, tasks, '', '', ''],
    passages: indexed ? passageRows(indexed, true) : null,
    pieces: {
      text: cutter.text(note.text),
      fields: cutter.list('fields', note.fields),
      items: cutter.list('items', note.items),
      ...indexed?.pieces,
    },
  };
}

export function factColumns(facts: Partial<NoteFacts> & { title: string }): FactColumns {
  return [
    facts.title,
    facts.type ? fold(facts.type) : null,
    facts.status ? fold(facts.status) : null,
    facts.source ?? null,
    facts.description ?? null,
    facts.confidence ?? null,
    facts.verified === undefined ? null : Number(facts.verified),
    facts.created ?? null,
    facts.modified ?? null,
    facts.date ?? null,
  ];
}

function aliasRows(path: string, { title, aliases }: NoteFacts, properties: Properties): Content['aliases'] {
  const rows: Content['aliases'] = [];
  const { permalink } = properties;
  if (typeof permalink === 'string' && properties.title !== undefined)
    rows.push([fold(permalink), permalink, PERMALINK]);
  for (const alias of aliases) rows.push([fold(alias), alias, 0]);
  if (fold(title) !== nameKey(path)) rows.push([fold(title), title, 1]);
  return rows;
}

/** How many links two versions begin with alike. Those in the properties are read anew each time, so are other objects. */
function countSame(before: readonly Link[], after: readonly Link[]): number {
  const isSame = (a: Link, b?: Link): boolean => a === b || (!!b && isDeepStrictEqual(linkRow(a), linkRow(b)));
  const first = before.findIndex((link, at) => !isSame(link, after[at]));
  return first < 0 ? before.length : first;
}

function linkRow({ target, subpath, display, embed, property, start, end, line }: Link): LinkRow {
  return [nameKey(target), target, subpath ?? null, display ?? null, Number(embed), property ?? null, start, end, line];
}

function problemOf({ frontmatter }: ParsedNote, file: NoteFile): Text {
  if (frontmatter?.error) return `Invalid YAML on line ${frontmatter.error.line}: ${frontmatter.error.message}`;
  return file.exact ? null : 'Some bytes are not valid text. Save it as UTF-8.';
}

/** The data of a drawing is not searched. */
function withoutDrawing(file: NoteFile, rules: ReadingRules): { note: ParsedNote; links: Link[] } {
  const end = drawingDataStart(file.path, file.note);
  return { note: end === undefined ? file.note : parseNote(file.text.slice(0, end), rules), links: file.note.links };
}
