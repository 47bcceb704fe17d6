import { cached } from '../../../core/collections.js';
import type { ComparisonNeeds } from '../connections/comparison.js';
import type { Member, Pause } from '../model/member.js';

/** A note with more links than this is an index, and says nothing of where its notes belong. */
const MOST_LINKS = 200;
const BATCH = 200;

/** Reads what grouping and naming need of these notes. */
export async function readMembers(
  { index, noteTerms, compactVectors }: Pick<ComparisonNeeds, 'index' | 'noteTerms' | 'compactVectors'>,
  paths: readonly string[],
  withMeaning: boolean,
  pause: Pause,
): Promise<Member[]> {
  // Each path is kept once, however many notes link to it. A file that is no note has none.
  const notePaths = new Map<number, string | undefined>();
  const readPath = (id: number): string | undefined =>
    [index.lookup.brief(id)].find((file) => file?.kind === 'note')?.path;
  const pathsOf = (ids: number[]): string[] => ids.flatMap((id) => cached(notePaths, id, () => readPath(id)) ?? []);
  // So is each list of tags, which many notes have alike.
  const tagLists = new Map<string, string[]>();
  const shared = (tags: string[]): string[] => cached(tagLists, tags.join('\n'), () => tags);
  const members: Member[] = [];
  for (let done = 0; done < paths.length; done += BATCH) {
    const notes = index.lookup.byPaths(paths.slice(done, done + BATCH));
    const vectors = withMeaning ? await compactVectors.of(notes) : undefined;
    const counts = noteTerms.counts(notes.map(({ path }) => path));
    for (const { id, path, kind } of notes) if (kind === 'note' && !notePaths.has(id)) notePaths.set(id, path);
    index.snapshot(() => {
      for (const [at, links] of index.links.around(notes.map(({ id }) => id)).entries()) {
        const [{ id, path, title }, termCounts] = [notes[at]!, counts[at]];
        if (!termCounts) continue;
        const [incoming, outgoing] = [pathsOf(links.incoming), pathsOf(links.outgoing)];
        const isIndex = incoming.length + outgoing.length > MOST_LINKS;
        members.push({
          path: notePaths.get(id) ?? path,
          title,
          termCounts,
          tags: shared(index.tags.keysOf(id)),
          linked: isIndex ? [] : [...new Set([...incoming, ...outgoing])].sort(),
          backlinks: incoming.length,
          meaning: vectors?.get(id),
        });
      }
    });
    await pause();
  }
  return members;
}
