// What memory knows of recall's hits: their project, and the later memory that replaces or may replace what they say.
import { BARELY_RELEVANT, FAIRLY_RELEVANT, type Hit, type Search } from '../../search/index.js';
import type { MemoryVault } from '../changes/change-memory.js';
import { ANY_PROJECT, MemoryComparison, type Viewer } from '../model/comparison.js';
import { type ShownMemory } from '../model/series-groups.js';
import { type Memory, appliesTo, nameOf } from '../model/memory.js';
import { clip, sameName } from '../model/record.js';
import { Superseded } from '../model/superseded.js';
import { ReviewedHits } from './hits.js';
import { favourProject } from './project.js';
import { memoriesRepeatedBy } from './repeats.js';

export interface RecallRequest {
  question: string;
  client: string;
  project?: string;
  /** No model is to be loaded. */
  byWords: boolean;
  /** The question is about an earlier day, so what was said since does not count. */
  isDated: boolean;
  /** A later page, on which a memory may stand without the one before it. */
  isPaged: boolean;
}

type HitsFor = (fileIds: Iterable<number>) => Promise<Hit[]>;

/** A memory this near the question, by its text or a cue, is a weak match or an answer, even if recall missed it. */
const [NEAR, ANSWERS] = [0.33, 0.55];
const EXPIRED = 0.3;
/** Hits further down are only dated and marked by their own properties. */
const MOST_COMPARED = 50;

/** Recall's hits with each memory dated, those of the caller's project favoured, and none before the later one. */
export async function reviewHits(
  vault: MemoryVault & { search: Search },
  request: RecallRequest,
  found: Hit[],
  hitsFor: HitsFor,
): Promise<Hit[]> {
  const snapshot = await vault.memory.indexedSnapshot();
  if (snapshot.notes.length === 0 && !request.project) return found;
  const { question, byWords } = request;
  const project = vault.memory.project(snapshot, request.client, request.project)?.name;
  const memories = snapshot.memories();
  const comparison = byWords ? new MemoryComparison(memories) : await vault.memory.compare(memories, [question]);
  const hits = new ReviewedHits(
    found.filter(({ note }) => !snapshot.conflictCopies().has(note.path)),
    (paths) => hitsFor(vault.index.lookup.ids(paths)),
  );

  await addNear(hits, comparison, question, project);
  await favourProject(vault, snapshot, hits, { ...request, project, isNamed: Boolean(request.project) });

  // Favouring a memory must not put it back before the later note that search found.
  for (const { score, relevance, about: { possibly_outdated_by: later } = {} } of hits.ranked())
    if (later && hits.has(later)) await hits.raise(later, { score: score * 1.001, relevance });

  const byPath = new Map(memories.map((memory) => [memory.path, memory]));
  for (const hit of hits.ranked())
    if (byPath.get(hit.note.path)?.status === 'expired' && !request.isDated) hit.score *= EXPIRED;
  const superseded = new Superseded(memories);
  const viewer: Viewer = { question, project: project ?? ANY_PROJECT };
  const leadTo = async (hit: Hit, successor: Memory | undefined): Promise<void> => {
    // A superseded note ranks low, but its words are what the caller asked with.
    const score = (hit.score / (hit.signals.standing || 1)) * 1.001;
    if (successor) await hits.raise(successor.path, { score, relevance: hit.relevance });
  };
  for (const hit of request.isDated ? [] : hits.ranked().slice(0, MOST_COMPARED)) {
    const own = byPath.get(hit.note.path);
    if (own?.status === 'obsolete') await leadTo(hit, superseded.successorOf(own));
    if (own) continue;
    for (const old of memoriesRepeatedBy(hit, vault.search, question, superseded, snapshot.layout)) {
      const successor = superseded.successorOf(old);
      const later = old.status === 'active' ? comparison.series(old, viewer)[0]?.memory : successor;
      if (!later || later === old) continue;
      await leadTo(hit, later);
      hit.about = {
        ...hit.about,
        [successor ? 'repeats_what_was_replaced_by' : 'possibly_outdated_by']: nameOf(later),
      };
    }
  }

  const ranked = hits.ranked();
  const standing = ranked
    .flatMap(({ note }) => byPath.get(note.path) ?? [])
    .filter(({ status }) => status === 'active');
  const ordered = new Set<Hit>();
  const groups = comparison.groups(standing.slice(0, MOST_COMPARED), viewer);
  for (const hit of ranked) {
    const own = byPath.get(hit.note.path);
    const group = groups.find((each) => each.some(({ memory }) => memory === own)) ?? (own ? [{ memory: own }] : []);
    for (const shown of ordered.has(hit) ? [] : group) {
      const member = await hits.raise(shown.memory.path, hit);
      if (!member || ordered.has(member)) continue;
      showStatement(member);
      const isBeside = shown.outdatedBy && hits.has(shown.outdatedBy.path) && !request.isPaged;
      member.about = { ...member.about, ...aboutMemory(shown, project, Boolean(isBeside), request.isDated) };
      ordered.add(member);
    }
    ordered.add(hit);
  }
  return [...ordered];
}

/** Recall's own signals weigh a short memory low when it has none of the question's words. */
async function addNear(
  hits: ReviewedHits,
  comparison: MemoryComparison,
  question: string,
  project?: string,
): Promise<void> {
  const near = comparison.standing
    .filter((memory) => project === undefined || appliesTo(memory, project))
    .map((memory) => ({ memory, closeness: comparison.closeness(question, memory) }))
    .filter(({ closeness }) => closeness >= NEAR)
    .sort((a, b) => b.closeness - a.closeness);
  const [{ score = 1, relevance = 0 } = {}] = hits.ranked();
  // It goes before the best hit only if that is weak.
  const share = (closeness: number): number =>
    relevance < FAIRLY_RELEVANT ? 1 + closeness / 10 : Math.min(0.95, closeness / relevance);
  for (const { memory, closeness } of near.slice(0, 3))
    await hits.raise(memory.path, {
      score: score * share(closeness),
      relevance: closeness >= ANSWERS ? FAIRLY_RELEVANT : BARELY_RELEVANT,
    });
}

/** A memory is shown by its statement, also when its properties matched: they may hold the words that it replaced. */
function showStatement({ passages }: Hit): void {
  if (passages.length > 1) [passages[0], passages[1]] = [0, Math.max(...passages, 0.01)];
}

function aboutMemory(
  { memory, outdatedBy }: ShownMemory,
  project: string | undefined,
  isBeside: boolean,
  isDated: boolean,
): Hit['about'] {
  const later =
    outdatedBy &&
    (isBeside ? nameOf(outdatedBy) : isDated ? undefined : `${nameOf(outdatedBy)} ("${clip(outdatedBy.text, 40)}")`);
  return {
    date: (memory.restated ?? memory.created).slice(0, 10),
    project: sameName(memory.project, project) ? undefined : memory.project,
    [memory.status === 'expired' ? 'expired_after' : 'until']: memory.until,
    captured: memory.unconfirmed && 'unconfirmed',
    ...(later && { possibly_outdated_by: later }),
  };
}
