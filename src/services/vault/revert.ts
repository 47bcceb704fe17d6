import { PalaceError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { decodeText, encodeText } from '../../core/markdown/encoding.js';
import { fileName, fold } from '../../core/paths.js';
import { cutToTokens } from '../../core/tokens.js';
import { diffOf } from './diff.js';
import { ATTRIBUTES, type Draft, TRASH } from './draft.js';
import { HiddenNotes } from './hidden-notes.js';
import { type Hunk, linesInPlaceOf, withoutEdit } from './model/hunks.js';
import { type Edit, type RecordedStep, stepRecorder, textsOf, writeOf } from './recorded-step.js';
import { type Step, inverse, pathsOf, sameBytes } from './steps.js';

type Write = Extract<Step, { op: 'write' }>;

/**
 * Stages the inverse of a journalled change, and returns the paths it restores. Later edits stay, and it is refused if
 * one overlaps. A file that has changed since is left as it is if `leave` says so.
 */
export async function revert(
  draft: Draft,
  changeId: string,
  leave: (path: string) => boolean = () => false,
): Promise<string[]> {
  const { stage, vault } = draft;
  const restored = new Set<string>();
  for await (const recorded of draft.job.each(vault.journal.steps(changeId).reverse(), 'Preparing the undo')) {
    const isAttributes = fileName(recorded.path) === ATTRIBUTES;
    const paths = pathsOf(recorded).filter((path) => path.split('/')[0] !== TRASH && !isAttributes);
    for (const path of paths) {
      // Throws if a folder on the way has since become a link out of the vault.
      vault.paths.onDisk(path);
      if (!vault.paths.isVisible(path)) throw outOfSight('forbidden_path', changeId);
      vault.paths.assertWritable(path);
    }
    if (recorded.op === 'write' || recorded.op === 'edit') {
      const { path } = recorded;
      const now = stage.bytes(path);
      const exact = recorded.op === 'edit' ? writeOf(recorded, now) : sameBytes(now, recorded.after) && recorded;
      if (!exact && (isAttributes || leave(path))) continue;
      draft.putBack(path, now, exact ? exact.before : await pastLaterEdits(draft, changeId, recorded, now));
      if (!isAttributes) restored.add(path);
      continue;
    }
    const step = inverse(recorded);
    if (step.op === 'rename') {
      if (!stage.isFile(step.path)) throw refusal(draft, changeId, step.path, 'has been moved or deleted since');
      if (stage.isFile(step.to) && fold(step.to) !== fold(step.path))
        throw refusal(draft, changeId, step.to, 'is now another file');
      stage.rename(step.path, step.to);
      restored.delete(step.path);
      restored.add(paths.includes(step.to) ? step.to : step.path);
    } else if (step.op === 'mkdir') stage.makeFolder(step.path);
    else stage.removeFolder(step.path);
  }
  draft.undoes = changeId;
  return [...restored].reverse();
}

/** A file's bytes without one change, though it has been edited again. */
async function pastLaterEdits(
  draft: Draft,
  id: string,
  recorded: Edit | Write,
  now: Uint8Array | null,
): Promise<Uint8Array> {
  const [{ files }, { path }] = [draft.vault, recorded];
  if (!now) throw refusal(draft, id, path, 'has been moved or deleted since');
  if (files.hides(files.wrap(path, now))) throw outOfSight('conflict', id);
  const record = await stepRecorder(files);
  const [edit, { text, encoding, exact }] = [record(recorded), decodeText(now)];
  const later = laterChanges(draft, id, path).map((change) => ({ ...change, steps: change.steps.map(record) }));
  const hunksOf = (steps: RecordedStep[]): Hunk[] => steps.flatMap((step) => (step.op === 'edit' ? step.hunks : []));
  const added = new Set(later.flatMap(({ steps }) => hunksOf(steps).flatMap((hunk) => hunk.added)));
  const result = edit.op === 'edit' && exact ? withoutEdit(text, edit.hunks, added) : undefined;
  if (typeof result === 'string') return encodeText(result, encoding);

  const own = new Set(result?.added.filter((line) => line.trim() !== ''));
  const overlapping = later.find(({ steps }) =>
    hunksOf(steps).some(({ removed }) => removed.some((line) => own.has(line))),
  );
  const [before, after] = result
    ? [result.added, linesInPlaceOf(text, result)].map((lines) => `${lines.join('\n')}\n`)
    : [textsOf(recorded).at(-1), text];
  const diff = await diffOf([
    { op: 'write', path, before: Buffer.from(before ?? ''), after: Buffer.from(after ?? '') },
  ]);
  throw refusal(
    draft,
    id,
    path,
    'has been edited since',
    cutToTokens(new HiddenNotes(draft.vault).withoutMemories(diff), 1500),
    overlapping,
  );
}

interface LaterChange {
  id: string;
  tool: string;
  steps: RecordedStep[];
}

/** The changes to a file that came after change `id` and are in force, newest first, with their steps on that file. */
function laterChanges({ vault: { journal } }: Draft, id: string, path: string): LaterChange[] {
  const all = journal.ids();
  const since = new Set(all.slice(0, all.indexOf(id)));
  return journal.ids(path).flatMap((each) => {
    const change = since.has(each) ? journal.get(each) : undefined;
    if (!change || change.undoneBy || since.has(change.undoes ?? '')) return [];
    return { ...change, steps: journal.steps(each).filter((step) => pathsOf(step).includes(path)) };
  });
}

/** Names the change in the way: the one that is known to overlap, else the last one if it left the file as it is now. */
function refusal(
  draft: Draft,
  id: string,
  path: string,
  reason: string,
  diff?: string,
  overlapping?: LaterChange,
): PalaceError {
  const written = (): string =>
    draft.vault.journal
      .steps(id)
      .filter((step) => step.path === path)
      .flatMap(textsOf)
      .join('\n');
  if (!draft.stage.isFile(path) && new HiddenNotes(draft.vault).tookOver(path, written))
    return outOfSight('conflict', id);
  const [last] = laterChanges(draft, id, path);
  const [step, now] = [last?.steps.at(-1), draft.stage.bytes(path)];
  const isAsLeft =
    step?.op === 'edit' ? now && step.hash === contentHash(now) : step?.op !== 'write' || sameBytes(step.after, now);
  const blocker = overlapping ?? (isAsLeft ? last : undefined);
  const cause = blocker ? `by ${blocker.id} (${blocker.tool})` : 'outside Palace';
  const advice = blocker ? `Undo ${blocker.id} first, or edit by hand.` : 'Edit it by hand.';
  const shown = diff === undefined ? '' : `\n\nThe later edit:\n${diff}`;
  const message = `Cannot undo ${id}: ${path} ${reason}, ${cause}. Nothing was changed. ${advice}${shown}`;
  return new PalaceError('conflict', message, { path, diff, blocked_by: blocker?.id ?? null });
}

/** The note is not named, since a name can say as much as its text. */
function outOfSight(code: PalaceError['code'], id: string): PalaceError {
  return new PalaceError(
    code,
    `Cannot undo ${id}: a note that it changed is now hidden. Nothing was changed. Bring it back into sight first.`,
  );
}
