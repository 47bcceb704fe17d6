import type { Block, ParsedNote } from '../../../../core/markdown/types.js';
import { waypointRanges } from '../../../../core/markdown/waypoint.js';
import type { Range } from '../../../../core/splice.js';

const PROSE_BLOCKS = new Set(['paragraph', 'list', 'quote', 'callout', 'table', 'footnote']);

/** Syntax that the parser does not report, and in which a link would change the meaning. */
const OTHER_SYNTAX = new RegExp(
  [
    /^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?(?:#{1,6}[ \t]|\[![^\]\r\n]*\]|\[[^^\]\r\n][^\]\r\n]*\]:).*/, // nested heading, callout title, link definition
    /^[ \t>]*\S.*(?=\r?\n[ \t>]*(?:=+|-{2,})[ \t]*$)/, // nested underlined heading
    /\[(?:[^[\]]|\[[^[\]]{0,200}\]){0,500}\](?:\([^()\r\n]{0,500}\))?/, // reference link, citation, footnote
    /<(?<tag>a|code|kbd|pre|samp|var|h\d)\b[^>]{0,500}>[^]{0,2000}?<\/\k<tag>>/,
    /<%[^]{0,2000}?%>|\{\{.{0,500}?\}\}|\{%.{0,500}?%\}|<[^\s<>][^<>\r\n]{0,500}>/, // templates and placeholders
    /(?<!\S)(?:[A-Za-z]:\\|~\/|\.{1,2}\/|\/(?=\w))(?:\S*(?: \S*){1,2}?[\\/])*\S*/, // a path, which may hold spaces
  ]
    .map((part) => part.source)
    .join('|'),
  'gm',
);

const TABLE_RULE = /^[ \t>]*(?=.*\|)\|?[ \t]*:?-+:?[ \t]*(?:\|[ \t]*:?-+:?[ \t]*)*\|?[ \t]*$/gm;

/** The stretches of some of a note's blocks in which a link may be written, in order. */
export function proseRanges(note: ParsedNote, among: readonly Block[] = note.blocks): Range[] {
  const blocks = among.filter((block) => PROSE_BLOCKS.has(block.kind));
  const syntax = blocks.flatMap((block) =>
    [...note.text.slice(block.start, block.end).matchAll(OTHER_SYNTAX)].map((match) => ({
      start: block.start + match.index,
      end: block.start + match.index + match[0].length,
    })),
  );
  const holes = [
    ...note.verbatim,
    ...note.links,
    ...note.tags,
    ...note.fields,
    ...syntax,
    ...waypointRanges(note.text),
  ];
  holes.sort((a, b) => a.start - b.start);
  const ranges: Range[] = [];
  let next = 0;
  let start = 0;
  for (const block of blocks) {
    start = Math.max(start, block.start);
    for (let hole = holes[next]; hole && hole.start < block.end; hole = holes[++next]) {
      if (hole.start > start) ranges.push({ start, end: hole.start });
      start = Math.max(start, hole.end);
    }
    if (start < block.end) ranges.push({ start, end: block.end });
  }
  return ranges;
}

/** Tables at any depth. In them the `|` of a wikilink must be escaped. */
export function tableRanges(source: string, blocks: readonly Block[]): Range[] {
  return blocks.flatMap((block): Range[] => {
    if (block.kind === 'table') return [block];
    const text = source.slice(block.start, block.end);
    if (!PROSE_BLOCKS.has(block.kind) || !text.includes('|')) return [];
    return [...text.matchAll(TABLE_RULE)].map((rule) => {
      const length = text.slice(rule.index).search(/\n[ \t>]*\r?\n|$/);
      return {
        start: block.start + text.lastIndexOf('\n', rule.index - 2) + 1,
        end: block.start + rule.index + length,
      };
    });
  });
}
