import { addTo, largest, sumOf } from '../../../core/collections.js';
import { rarity } from '../../../core/text/likeness.js';

/** What is kept of a note's words: its most frequent terms in ascending order, and their counts. */
export interface TermCounts {
  terms: Uint32Array;
  counts: Uint8Array;
}

/** A sparse vector of unit length, with its terms in ascending order. */
export interface Profile {
  terms: Uint32Array;
  weights: Float32Array;
}

const MOST_TERMS = 250;

export function countsOf(all: ReadonlyMap<number, number>): TermCounts {
  const terms = new Uint32Array(all.size > MOST_TERMS ? largest(all, MOST_TERMS) : [...all.keys()]).sort();
  const counts = new Uint8Array(terms.length);
  for (let i = 0; i < terms.length; i++) counts[i] = Math.min(255, all.get(terms[i]!)!);
  return { terms, counts };
}

/** Each term counts once. */
export function countsOfSet(terms: Iterable<number>): TermCounts {
  const sorted = Uint32Array.from(new Set(terms)).sort();
  return { terms: sorted, counts: new Uint8Array(sorted.length).fill(1) };
}

export function packCounts({ terms, counts }: TermCounts): Uint8Array {
  const bytes = new Uint8Array(terms.length * 5);
  bytes.set(new Uint8Array(terms.buffer, terms.byteOffset, terms.byteLength));
  bytes.set(counts, terms.byteLength);
  return bytes;
}

/** They share one buffer, since a buffer each would take about as much memory again. */
export function unpackCounts(packed: readonly Uint8Array[]): TermCounts[] {
  const room = ({ length }: Uint8Array): number => Math.ceil(length / 4) * 4;
  const shared = new Uint8Array(sumOf(packed, room));
  let end = 0;
  return packed.map((bytes) => {
    const [start, length] = [end, bytes.length / 5];
    shared.set(bytes, start);
    end += room(bytes);
    return {
      terms: new Uint32Array(shared.buffer, start, length),
      counts: new Uint8Array(shared.buffer, start + length * 4, length),
    };
  });
}

/** For each term, how many of these notes have it. */
export function frequencies(notes: Iterable<Pick<TermCounts, 'terms'>>): Map<number, number> {
  const holders = new Map<number, number>();
  for (const { terms } of notes) for (const term of terms) addTo(holders, term);
  return holders;
}

/** TF-IDF. A term of one note alone matches nothing, so it counts for little. */
export function profileOf({ terms, counts }: TermCounts, holdersOf: (term: number) => number, total: number): Profile {
  const weights = new Float32Array(terms.length);
  let square = 0;
  for (let i = 0; i < terms.length; i++) {
    const holders = holdersOf(terms[i]!);
    weights[i] = (1 + Math.log(counts[i]!)) * rarity(Math.max(2, holders), total) * (holders > 1 ? 1 : 0.5);
    square += weights[i]! ** 2;
  }
  const length = Math.sqrt(square) || 1;
  for (let i = 0; i < terms.length; i++) weights[i]! /= length;
  return { terms, weights };
}

/** TF-IDF for telling subjects apart. A very rare word is usually a proper name, so its weight is capped. */
export function subjectProfile(termCounts: TermCounts, holders: ReadonlyMap<number, number>, total: number): Profile {
  const least = total / 100;
  const profile = profileOf(termCounts, (term) => Math.max(holders.get(term) ?? 1, least), total);
  const { terms, weights } = profile;
  for (let i = 0; i < terms.length; i++) {
    const held = holders.get(terms[i]!) ?? 1;
    if (held < least) weights[i]! *= Math.sqrt(Math.sqrt(held / least));
  }
  return profile;
}

/** `onShared` is called with each common term and its part of the result. */
export function cosine(a: Profile, b: Profile, onShared?: (term: number, product: number) => void): number {
  let sum = 0;
  for (let i = 0, j = 0; i < a.terms.length && j < b.terms.length;) {
    const [left, right] = [a.terms[i]!, b.terms[j]!];
    if (left < right) i++;
    else if (left > right) j++;
    else {
      const product = a.weights[i++]! * b.weights[j++]!;
      onShared?.(left, product);
      sum += product;
    }
  }
  return sum;
}

/** A profile's dot product with weights by term, such as a mean. */
export function along({ terms, weights }: Profile, direction: ReadonlyMap<number, number>): number {
  return terms.reduce((sum, term, i) => sum + weights[i]! * (direction.get(term) ?? 0), 0);
}

/** The mean of some profiles, by term. */
export function meanOf(profiles: readonly Profile[]): Map<number, number> {
  const mean = new Map<number, number>();
  for (const { terms, weights } of profiles)
    terms.forEach((term, i) => addTo(mean, term, weights[i]! / profiles.length));
  return mean;
}
