// What a search is asked, and what it gives back.
import type { NoteFilter } from '../index/index.js';
import type { Hit } from './hit.js';
import type { Weights } from './model/weights.js';

export interface SearchOptions {
  /** `keyword` never loads a model. The others fall back on it, with a notice, when there is none. Default `hybrid`. */
  mode?: 'hybrid' | 'keyword' | 'semantic';
  limit?: number;
  filter?: NoteFilter;
  /** Only these files, on top of `filter`. */
  among?: Iterable<number>;
  asOf?: string;
  /** Whether a word that no note holds may be read as a typo. Default true. */
  typos?: boolean;
  /** Whether identifiers, quoted phrases and the whole text are also looked for as written. Default true. */
  asWritten?: boolean;
  weights?: Partial<Weights>;
  /** The same question in other words or languages, or its parts. */
  queries?: readonly string[];
  /** Whether the text is a question to answer, so that notes one step further and later statements are looked for. */
  answering?: boolean;
  /** Whether documents and other attachments may be among the hits. By default, only when answering. */
  attachments?: boolean;
}

export interface Found {
  /** Best first. */
  hits: Hit[];
  /** How many there were before the limit. */
  ranked: number;
  /** Passages that have no vector yet. */
  pending: number;
  notices: string[];
  /** The words that no note holds and that were read as typos. */
  corrected: string[];
  /** Whether a text holds any word that was searched for. */
  matches: (text: string) => boolean;
  /** Scores more notes against the same question. Those outside the filter are left out. */
  hitsFor: (fileIds: Iterable<number>) => Promise<Hit[]>;
  /** What to try if nothing matches well. */
  advice: () => string | undefined;
}
