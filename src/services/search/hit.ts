import type { Properties } from '../../core/markdown/types.js';
import { findLiterals } from './model/exact.js';
import { type Fused, type Signals, fuse } from './model/fuse.js';
import type { WeighedQuery, WordFit } from './model/keyword.js';
import type { Meaning } from './model/meaning.js';
import { type When, closeness, dayNumber, localDay } from './model/period.js';
import type { Question } from './model/question.js';
import { relevanceOf } from './model/relevance.js';
import type { Standing, Weights } from './model/weights.js';
import { type Candidate, type Candidates, MANY_LINKS } from './candidates.js';
import { standingOf, successorOf } from './scope.js';
import type { Entry } from './shortlist.js';
import { propertyDays } from './model/properties.js';
import { withoutData } from '../../core/text/inline-data.js';

export interface Hit extends Fused {
  note: Candidate;
  words: WordFit;
  /** From 0 to 1, and comparable between questions: see `CLEARLY_RELEVANT`. */
  relevance: number;
  /** The best cosine between the question and a passage of the note, if vectors were used. */
  similarity?: number;
  standing: Standing;
  supersededBy?: string;
  /** The note that names or links to this one, if that is why it is here. */
  via?: string;
  /** More to say of it, by the name of the result's field. */
  about?: Record<string, string | undefined>;
}

/** What one search has learnt, apart from the notes themselves. */
export interface SearchContext {
  question: Question;
  weighed: WeighedQuery;
  weights: Weights;
  links: ReadonlyMap<number, number>;
  meaning?: Meaning;
  asOf?: string;
  candidates: Candidates;
  /** Whether a text holds any word that was searched for. */
  matches: (text: string) => boolean;
  /** Whether a note is a template, or among Obsidian's excluded files. */
  setAside: (path: string) => Standing | undefined;
}

/** A passage with less of the question's words cannot hold it word for word. */
const MOST_WORDS = 0.6;
/** What a date in another property, such as `watched`, counts for beside the note's own. */
const PROPERTY_DATE = 0.95;

/** Weighs all the evidence for one note. */
export function hitOf({ note, words }: Entry, context: SearchContext): Hit {
  const { question, weighed, weights, meaning, candidates } = context;
  const properties = JSON.parse(note.properties ?? '{}') as Properties;
  const standing = context.setAside(note.path) ?? standingOf(note.status, properties, context.asOf);
  const mayHoldAsWritten = question.literals.length > 0 || (question.run && mayHoldRun(words, context));
  const text = mayHoldAsWritten && words.held > 0 ? candidates.content(note)?.text : '';
  const { exact, verbatim, exactPassages } = findLiterals(
    question,
    `${note.path}\n${note.title}`,
    text ?? '',
    note.places,
  );
  const evidence = {
    words,
    standing,
    places: note.places,
    links: context.links.get(note.id) ?? 0,
    backlinks: Math.log1p(note.backlinks) / Math.log1p(MANY_LINKS),
    time: question.when ? timeFit(question.when, note, properties) : 0,
    exact,
    verbatim,
    exactPassages,
  };
  const { score, signals, passages } = fuse(evidence, meaning, weights);
  const similarity = meaning?.best(note.places);
  const relevance = relevanceOf(
    evidence,
    weighed,
    similarity === undefined ? undefined : meaning?.certainty(note.places),
  );
  const supersededBy = standing === 'superseded' ? successorOf(properties) : undefined;
  return { note, words, score, signals, passages, relevance, similarity, standing, supersededBy };
}

/** One passage must hold every word. Without spaces, the words at the ends of a run may be cut differently in the note. */
function mayHoldRun({ held }: WordFit, { question, weighed }: SearchContext): boolean {
  let [known, plain] = [0, 0];
  for (let at = 0; at < weighed.words.length; at++) {
    const [word, { text, weight }] = [weighed.words[at]!, question.words[at]!];
    if (word.known && !word.implied) known += word.inPassages;
    if (!word.implied && weight === 1 && /^[a-z]+$/.test(text)) plain += word.inPassages;
  }
  return held > known * MOST_WORDS && held > plain - 0.001;
}

export function addSignal(hit: Hit, name: keyof Signals, amount: number): void {
  hit.signals[name] += amount;
  hit.score += amount * hit.signals.standing;
}

/** The position of the passage most likely to answer. 0 stands for the properties. */
export function bestPassage({ passages }: Hit): number {
  let best = Math.min(1, passages.length - 1);
  for (let at = 0; at < passages.length; at++) if (passages[at]! > passages[best]!) best = at;
  return best;
}

export function bestText(hit: Hit, { candidates }: SearchContext, at = bestPassage(hit)): string {
  const [start, end] = hit.note.places[at]!;
  return withoutData(candidates.content(hit.note)?.text.slice(start, end) ?? '');
}

export const ranksLast = ({ standing }: Hit): boolean => standing === 'template' || standing === 'excluded';

/** Among equals the newer note wins. */
export function byScore(a: Hit, b: Hit): number {
  const order = (one: string, other: string): number => Number(one > other) - Number(one < other);
  return (
    Number(ranksLast(a)) - Number(ranksLast(b)) ||
    b.score - a.score ||
    order(b.note.date ?? '', a.note.date ?? '') ||
    order(a.note.path, b.note.path)
  );
}

/** When a file was last saved says less about it than a date that it states. */
function timeFit(when: When, { date, date_ms }: Candidate, properties: Properties): number {
  const stated = propertyDays(properties).some((day) => closeness(when, dayNumber(day)) === 1) ? PROPERTY_DATE : 0;
  if (date) return Math.max(stated, closeness(when, dayNumber(date)));
  return Math.max(stated, 0.75 * closeness(when, dayNumber(localDay(new Date(date_ms)))) ** 4);
}
