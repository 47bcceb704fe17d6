// The ways from one note to the next.
import { withoutData } from '../../core/text/inline-data.js';
import { rarity } from '../../core/text/likeness.js';
import { isStopWord } from '../../core/text/stop-words.js';
import type { NoteIndex, Place } from '../index/index.js';
import type { Hit, SearchContext } from './hit.js';
import type { KeywordStore, Scope } from './keywords/store.js';
import { wordsOf } from './model/question.js';
import { notesNamedIn } from './named-notes.js';

export interface HopNeeds {
  index: NoteIndex;
  keywordStore: KeywordStore;
}

export interface Step {
  from: Hit;
  to: number;
  /** How surely the step leads to the same thing, in shares of the best note's score. */
  sureness: number;
}

const PASSAGES = 3;
const SURENESS = { severalWords: 0.4, capitals: 0.35, link: 0.5 };
/** For a name that has no note: how many are looked up, in how many notes one may stand, and the worth of the rarest. */
const SHARED = { names: 8, notes: 6, sureness: 0.3 };
const PROPER_NAME = /(?<=[\p{Ll},] )\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+){0,2}/gu;

function bestPlaces({ note: { places }, passages }: Hit): Place[] {
  const matching: number[] = [];
  for (let at = 0; at < places.length; at++)
    if (passages[at]! > 0 || at === Math.min(1, places.length - 1)) matching.push(at);
  return matching
    .sort((a, b) => passages[b]! - passages[a]!)
    .slice(0, PASSAGES)
    .map((at) => places[at]!);
}

function proseOf(hit: Hit, { candidates }: SearchContext): string {
  const text = candidates.content(hit.note)?.text ?? '';
  return bestPlaces(hit)
    .map(([start, end]) => withoutData(text.slice(start, end)))
    .join('\n\n');
}

/** To the notes that a note names or links to in its best passages, and in its properties if those match or are all it has. */
export function stepsByName(from: Hit, context: SearchContext, vault: HopNeeds): Step[] {
  const sureness = new Map<number, number>();
  for (const [to, { words, isCapitalised }] of notesNamedIn(vault.index, proseOf(from, context)))
    sureness.set(to, (words.includes(' ') ? SURENESS.severalWords : 0) + (isCapitalised ? SURENESS.capitals : 0));
  for (const [start, end] of bestPlaces(from))
    for (const { id: to } of context.candidates.links(from.note, { start, end }))
      sureness.set(to, Math.max(sureness.get(to) ?? 0, SURENESS.link));
  return [...sureness].flatMap(([to, each]) => (to !== from.note.id && each > 0 ? { from, to, sureness: each } : []));
}

/** To the few other notes that speak of a person or place which this one names. */
export async function stepsBySharedName(from: Hit, context: SearchContext, vault: HopNeeds): Promise<Step[]> {
  const { languages, notes } = vault.index.passages.totals();
  const names = [...new Set(proseOf(from, context).match(PROPER_NAME))].filter((name) => !context.matches(name));
  const steps = await Promise.all(
    names.slice(0, SHARED.names).map(async (name) => {
      let holders: Scope;
      for (const word of wordsOf(name, languages).filter(({ text }) => !isStopWord(text)))
        holders = new Set((await vault.keywordStore.keywordCandidates([word], holders, SHARED.notes * 10)).fileIds);
      const others = [...(holders ?? [])].filter((id) => id !== from.note.id);
      // In a small vault every name is in few notes, which says little.
      const sureness = SHARED.sureness - (1 - rarity(others.length, notes) / rarity(1, Math.max(notes, 1000))) * 2;
      return others.length > SHARED.notes ? [] : others.map((to) => ({ from, to, sureness }));
    }),
  );
  return steps.flat();
}
