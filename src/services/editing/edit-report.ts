import { countBefore } from '../../core/splice.js';
import { addTo, sumOf } from '../../core/collections.js';
import { definitionsIn } from '../../core/markdown/definitions.js';
import { Lines } from '../../core/markdown/lines.js';
import { matchHeadings, hasAnchor } from '../../core/markdown/locate.js';
import { firstDifference } from '../../core/markdown/reparse.js';
import type { ParsedNote } from '../../core/markdown/types.js';
import { sameValue } from '../../core/markdown/yaml-edit.js';
import { firstFew } from '../../core/text/counted.js';
import type { NoteFile, Vault } from '../vault/index.js';

const MAX_NAMED = 10;

export function changedProperties(before: ParsedNote, after: ParsedNote): string[] {
  return Object.keys({ ...before.properties, ...after.properties }).filter(
    (name) => !sameValue(before.properties[name], after.properties[name]),
  );
}

/** How many lines each text has that the other has not, wherever they stand. */
export function lineChanges(before: string, after: string): { lines_added: number; lines_removed: number } {
  const balance = new Map<string, number>();
  const count = (text: string, step: number): void => {
    const { starts, ends } = new Lines(text);
    starts.forEach((start, at) => addTo(balance, text.slice(start, ends[at]), step));
  };
  // The lines before the first difference are in both.
  const same = firstDifference(before, after);
  const from = same === 0 ? 0 : before.lastIndexOf('\n', same - 1) + 1;
  count(after.slice(from), 1);
  count(before.slice(from), -1);
  const total = (sign: number): number => sumOf(balance.values(), (lines) => Math.max(0, sign * lines));
  return { lines_added: total(1), lines_removed: total(-1) };
}

/** Says which headings, definitions and block ids an edit took away, apart from those in the text that the caller `named`. */
export function removedParts(before: ParsedNote, after: ParsedNote, named = ''): string[] {
  // A long note's versions share the blocks before the edit, and searching those would find the same in both.
  const shared = Math.max(
    0,
    before.blocks.findIndex((block, at) => block !== after.blocks[at]),
  );
  const from = before.blocks[shared - 1]?.end ?? 0;
  const partsOf = (note: ParsedNote): string[] => [
    ...note.headings.slice(countBefore(note.headings, from)).map(({ text }) => text),
    ...definitionsIn(note, note.blocks.slice(shared)).map(({ label }) => `[${label}]`),
    ...note.blockIds.map(({ id }) => `^${id}`),
  ];
  const left = new Map<string, number>();
  for (const part of partsOf(after)) addTo(left, part);
  const lost = partsOf(before).filter((part) => {
    addTo(left, part, -1);
    return left.get(part)! < 0 && !named.includes(part);
  });
  return lost.length > 0 ? [`The edit also removed these headings, definitions or block ids: ${firstFew(lost)}.`] : [];
}

/** Links from other notes to a heading or block that the edit took away. */
export function brokenAnchors({ index }: Pick<Vault, 'index'>, before: NoteFile, after: NoteFile): string[] {
  // A link that would now open a namesake in another section has lost its heading too.
  const hasHeading = (note: ParsedNote, subpath: string): boolean => matchHeadings(note, subpath).length > 0;
  const isGone = (subpath: string): boolean =>
    [hasAnchor, hasHeading].some((has) => has(before.note, subpath) && !has(after.note, subpath));
  return index.links
    .toParts(index.file(before.path)?.id ?? -1)
    .filter(({ subpath }) => isGone(subpath))
    .slice(0, MAX_NAMED)
    .map(({ path, subpath }) => `${path} links to #${subpath}, which is now gone.`);
}
