import { PalaceError } from '../../core/errors.js';
import { Lines } from '../../core/markdown/lines.js';
import { kindOf, nameKey } from '../../core/paths.js';
import { type Draft, type NoteFile, TRASH } from '../vault/index.js';
import { DraftLinks, LinkWriter, linksOf } from '../notes/index.js';
import { filesNaming } from './files-naming.js';
import { type IndirectLink, IndirectLinks } from './model/indirect-links.js';
import { type PathChange, pathsInQueries } from './model/moved-paths.js';
import { Relinker } from './relinker.js';

/** A link that leads nowhere, as the path of its file and its target. */
type DeadLink = [path: string, target: string];

export interface Relinked {
  /** The new paths of the files that were edited. */
  updated: string[];
  /** `path:line` of each reference that may be broken now, but could not safely be rewritten. */
  unsure: string[];
}

/**
 * Rewrites references so that each will reach the same file once `moves` (old path to new) are made: those to a moved
 * file, those in one, and links to a namesake that the move would capture.
 */
export function relink(draft: Draft, moves: ReadonlyMap<string, string>): Relinked {
  const result: Relinked = { updated: [], unsure: [] };
  const changes = [...moves].map(([from, to]) => ({ from, to }));
  Array.from(relinkingSteps(draft, moves, changes, result));
  return result;
}

/** The same as steps of the draft's job. `changes` names a folder in place of its files. */
export async function relinkInSteps(
  draft: Draft,
  moves: ReadonlyMap<string, string>,
  changes: PathChange[],
): Promise<Relinked> {
  const result: Relinked = { updated: [], unsure: [] };
  for (const [done, total] of relinkingSteps(draft, moves, changes, result))
    await draft.job.step(done, total, 'Rewriting links');
  return result;
}

/** Does the work as it is iterated, and fills in `result`. */
function* relinkingSteps(
  draft: Draft,
  moves: ReadonlyMap<string, string>,
  changes: PathChange[],
  result: Relinked,
): Generator<[done: number, total: number]> {
  const naming = new Set<string>();
  for (const found of filesNaming(
    draft,
    changes.flatMap(({ from, to }) => [from, to]),
  )) {
    for (const path of found) naming.add(path);
    yield [0, 0];
  }
  const before = new DraftLinks(draft);
  const relinker = new Relinker(before, moves);
  const revived = (draft.details.revivedLinks ??= []) as DeadLink[];
  const sources = before.sources([...moves].flat(), [...moves.keys(), ...naming]);
  for (const [done, read] of sources.entries()) {
    yield [done, sources.length];
    const file = read();
    if (!file) continue;
    const links = linksOf(file);
    const path = moves.get(file.path) ?? file.path;
    const indirect = naming.has(file.path) || moves.has(file.path) ? indirectLinksOf(file) : undefined;
    const all = [...links, ...(indirect?.links ?? [])];
    for (const { target } of all) if (relinker.revives(target, file.path)) revived.push([file.path, target]);
    const rewrites = [
      relinker.rewrites(file, all),
      ...changes.flatMap((change) => (indirect ? pathsInQueries(file.text, indirect, change) : [])),
    ];
    const unsure = rewrites.flatMap((each) => each.unsure);
    const splices = rewrites.flatMap((each) => each.splices);
    try {
      if (draft.splice(file, splices) !== file) result.updated.push(path);
    } catch (error) {
      if (!(error instanceof PalaceError) || !['read_only', 'unsupported'].includes(error.code)) throw error;
      const message = `A link in ${file.path} would break, and cannot be rewritten: ${error.message} Or set update_links to false to move anyway.`;
      if (relinker.rewrites(file, links).splices.length > 0)
        throw new PalaceError(error.code, message, { path: file.path });
      unsure.push(...splices.map(({ start }) => start));
    }
    const lines = unsure.length > 0 ? new Lines(file.text) : undefined;
    for (const at of unsure.sort((a, b) => a - b)) result.unsure.push(`${path}:${lines?.at(at)}`);
  }
  result.updated.sort();
  result.unsure = [...new Set(result.unsure)];
}

/**
 * After a change has been reverted in `draft`: points links that were written since, to a name that the change gave,
 * at the file's old name. Returns the paths of the files it edited.
 */
export async function relinkAfterUndo(draft: Draft, changeId: string): Promise<string[]> {
  const { journal } = draft.vault;
  const revived = journal.get(changeId)?.details.revivedLinks as DeadLink[] | undefined;
  if (!revived) return [];
  const back = new Map<string, string>();
  for (const step of journal.steps(changeId)) {
    if (step.op !== 'rename') continue;
    back.set(step.to, back.get(step.path) ?? step.path);
    back.delete(step.path);
  }
  for (const [to, from] of back) if (to.startsWith(`${TRASH}/`) || !draft.stage.isFile(from)) back.delete(to);
  const [now, restored] = [new DraftLinks(draft), new Set(back.values())];
  const exists = (path: string): boolean => back.has(path) || (draft.stage.isFile(path) && !restored.has(path));
  const relinker = new Relinker(new LinkWriter(draft.vault, [...back.keys()], exists), back);
  // A link that led nowhere before the move is as it was.
  const old = new Set(revived.map(String));
  const updated: string[] = [];
  const renamed = [...back].flatMap(([to, from]) => (nameKey(to) === nameKey(from) ? [] : to));
  const naming: string[] = [];
  for (const found of filesNaming(draft, renamed)) {
    naming.push(...found);
    await draft.job.step();
  }
  const sources = now.sources([...back.keys()], naming);
  for await (const read of draft.job.each(sources, 'Rewriting links')) {
    const file = read();
    if (!file) continue;
    const lost: IndirectLink[] = [];
    for await (const link of draft.job.each([...linksOf(file), ...(indirectLinksOf(file)?.links ?? [])]))
      if (now.resolve(link.target, file.path) === undefined && !old.has(String([file.path, link.target])))
        lost.push(link);
    const canEdit = file.exact && draft.vault.paths.isWritable(file.path);
    if (canEdit && draft.splice(file, relinker.rewrites(file, lost).splices) !== file) updated.push(file.path);
  }
  return updated;
}

function indirectLinksOf(file: NoteFile): IndirectLinks | undefined {
  const { path, text } = file;
  if (kindOf(path) === 'canvas') return new IndirectLinks(text).inCanvas();
  if (kindOf(path) === 'base') return new IndirectLinks(text).inBase();
  return kindOf(path) === 'note' ? new IndirectLinks(text).inNote(file.note) : undefined;
}
