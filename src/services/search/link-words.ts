import { fileName } from '../../core/paths.js';
import { type WeighedQuery, fitName } from './model/keyword.js';
import type { Language } from '../../core/text/languages.js';
import type { Tokeniser } from '../../core/text/tokeniser.js';
import type { Candidates } from './candidates.js';
import type { Entry } from './shortlist.js';

const SOURCES = 10;

/** What other notes call a note: by file id, best first, how well the links in the best passages fit the question. */
export function linkWords(
  candidates: Candidates,
  entries: readonly Entry[],
  weighed: WeighedQuery,
  read: { tokeniser: Tokeniser; language: Language },
): Map<number, number> {
  const best = entries.map(({ note, words: { passages } }) => {
    let at = 0;
    for (let next = 1; next < passages.length; next++) if (passages[next]! > passages[at]!) at = next;
    return { note, at, value: passages[at] ?? 0 };
  });
  const targets = new Map<number, number>();
  for (const { note, at } of best
    .filter(({ value }) => value > 0)
    .sort((a, b) => b.value - a.value)
    .slice(0, SOURCES)) {
    const [start = 0, end = 0] = note.places[at] ?? [];
    for (const { id, shown, target } of candidates.links(note, { start, end })) {
      const fit = fitName(read.tokeniser.terms(shown ?? fileName(target), read.language), weighed) / 2;
      if (fit > 0) targets.set(id, Math.max(targets.get(id) ?? 0, fit));
    }
  }
  return new Map([...targets].sort((a, b) => b[1] - a[1]));
}
