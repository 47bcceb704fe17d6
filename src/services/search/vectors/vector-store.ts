import { DAY_MS } from '../../../core/dates/spans.js';
import type { Space, SpaceStore } from '../../models/index.js';

export interface Neighbour {
  hash: number;
  similarity: number;
}

/** A passage's hash with its vector, or without one if the provider refuses the text. */
export type Entry = readonly [hash: number, vector: Float32Array | undefined];

/** Vectors by the hash of the embedded text, in SQLite or PostgreSQL. */
export interface VectorStore extends SpaceStore {
  /** Whether it is on a server, which may be slow to fail. */
  readonly isRemote: boolean;
  missing(space: Space, hashes: readonly number[]): Promise<number[]>;
  put(space: Space, entries: readonly Entry[]): Promise<void>;
  get(space: Space, hashes: readonly number[]): Promise<Map<number, Float32Array>>;
  similarities(space: Space, vector: Float32Array, hashes: readonly number[]): Promise<Map<number, number>>;
  /** Best first, of the passages that this copy of the vault has now; only of `among` if given. */
  nearest(space: Space, vector: Float32Array, limit: number, among?: readonly number[]): Promise<Neighbour[]>;
  /** Called when no vector is missing. */
  buildIndex?(space: Space): Promise<void>;
  /** Marks `current` as in use, and removes vectors that no passage has had for `graceMs`, and abandoned spaces. */
  collect(current: Space | undefined, graceMs: number): Promise<void>;
  /** Removes at once, for every model, the vectors of text that is gone. */
  purge(): Promise<void>;
}

/** How long a vector outlasts its passage, which may come back by an undo or a change of branch. */
export const GRACE_MS = 7 * DAY_MS;
/** How long the vectors of a model outlast its last use, so that trying another model costs nothing. */
export const SPACE_LIFE_MS = 90 * DAY_MS;

export function best(similarities: ReadonlyMap<number, number>, limit: number): Neighbour[] {
  const all = Array.from(similarities, ([hash, similarity]) => ({ hash, similarity }));
  return all.sort((a, b) => b.similarity - a.similarity || a.hash - b.hash).slice(0, limit);
}
