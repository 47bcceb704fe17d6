import type { Candidates } from './candidates.js';
import { type Hit, addSignal, bestPassage } from './hit.js';
import { FAIRLY_RELEVANT } from './model/relevance.js';

const SOURCES = 3;
const MOST = 2;
/** In characters: an embed on the line before or after a passage belongs to it. */
const REACH = 5;
/** The share of a note's score that the attachment beside its best passage gets. */
const SHARE = 0.7;

/** An attachment is also found by the words around its embeds. `hits` come best first. */
export async function liftAttachments(
  candidates: Candidates,
  hits: readonly Hit[],
  hitsFor: (fileIds: number[]) => Promise<Hit[]>,
): Promise<void> {
  const sources = new Map<number, Hit>();
  for (const hit of hits.slice(0, SOURCES).filter(({ relevance }) => relevance >= FAIRLY_RELEVANT)) {
    const [start, end] = hit.note.places[bestPassage(hit)]!;
    for (const { id, kind } of candidates.links(hit.note, { start: start - REACH, end: end + REACH }))
      if (kind === 'attachment' && sources.size < MOST && !sources.has(id)) sources.set(id, hit);
  }
  for (const attachment of sources.size > 0 ? await hitsFor([...sources.keys()]) : []) {
    const { score, relevance, note } = sources.get(attachment.note.id)!;
    if (attachment.score >= score * SHARE) continue;
    addSignal(attachment, 'links', score * SHARE - attachment.score);
    attachment.relevance = Math.max(attachment.relevance, relevance * SHARE);
    attachment.via = note.path;
  }
}
