import { formatOf } from '../../core/documents.js';
import { noteFacts } from '../../core/markdown/facts.js';
import { parseNote } from '../../core/markdown/parse.js';
import { fileName } from '../../core/paths.js';
import type { Tokeniser } from '../../core/text/tokeniser.js';
import { countTokens } from '../../core/tokens.js';
import { indexNote } from './model/passage-list.js';
import { passageRows } from './passage-table.js';
import { type Content, type ReadingRules, factColumns } from './record.js';
import { NoteFile } from '../../core/markdown/note-file.js';

/**
 * An attachment's name and text, indexed as a note's are. What looks like a link, a tag or a task in it is only text:
 * Obsidian does not see these either, and no tool could keep them up to date.
 */
export function attachmentContent(
  path: string,
  { text, hash }: { text: string; hash: string },
  rules: ReadingRules,
  tokeniser: Tokeniser,
): Content {
  const note = parseNote(text, rules);
  const title = fileName(path);
  const facts = { ...noteFacts(path, parseNote('')), title, aliases: [title.replace(/(?<=.)\.\w+$/, '')] };
  const optsOut = formatOf(path) === 'markdown' && note.properties.recall === false;
  return {
    hash,
    facts: factColumns({ title }),
    lines: note.blocks.at(-1)?.endLine ?? 0,
    tokens: countTokens(text),
    properties: '{}',
    text: [note.bodyStart, 0, text, '[]', '[]'],
    aliases: [],
    tags: [],
    links: [],
    passages: optsOut ? null : passageRows(indexNote(path, note, facts, tokeniser)),
    problem: null,
  };
}

export function markdownAttachment(
  path: string,
  bytes: Uint8Array,
  rules: ReadingRules,
  tokeniser: Tokeniser,
): Content | 'ignored' {
  const file = new NoteFile(path, bytes, rules);
  return file.hidesItself(rules.ignoreKey) ? 'ignored' : attachmentContent(path, file, rules, tokeniser);
}
