import type { Language } from '../../../core/text/languages.js';
import { headText, passageText } from './embedded.js';

/**
 * Where a passage is. `seen` counts the characters that a reader sees; `hash` is the key of its vector, or 0.
 * A tuple, because one is stored for every passage.
 */
export type Place = [start: number, end: number, line: number, endLine: number, seen: number, hash: number];
export const SEEN = 4;
export const HASH = 5;

/** A note as search sees it. Passage 0 is its head: its names, folder and properties. */
export interface IndexedNote {
  /** A hash of `terms` and of what is embedded: equal keys mean equal rows in a store. */
  key: string;
  language: Language;
  /**
   * A line for each passage, of fields separated by tabs, of terms separated by spaces. The last field is the passage's
   * own text. Before it stand its headings or, for the head, each name of the note.
   */
  terms: string;
  places: Place[];
  /** For each passage, what is embedded with it. */
  contexts: string[];
}

/** For each passage of a note whose text is `text`, what to embed; empty where nothing is. */
export function textsToEmbed(text: string, { places, contexts }: Pick<IndexedNote, 'places' | 'contexts'>): string[] {
  return places.map(([start, end, , , seen], at) => {
    const context = contexts[at] ?? '';
    return at === 0 ? headText(context) : seen === 0 ? '' : passageText(text, start, end, context);
  });
}

export function seenSize(places: readonly Place[]): number {
  let size = 0;
  for (let at = 0; at < places.length; at++) size += places[at]![SEEN];
  return size;
}
