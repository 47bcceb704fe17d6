// Whether one statement may replace another.
import { splitSentences } from '../../../core/text/sentences.js';
import { termsOf } from '../../../core/text/terms.js';
import { type Value, kindsAsked, valuesIn } from './values.js';
import { sumOf } from '../../../core/collections.js';
import { sharedCount } from '../../../core/text/likeness.js';

const PAST =
  /\b(?:did|was|were|had|used to|at first|first time|original(?:ly)?|initial(?:ly)?|previous(?:ly)?|former(?:ly)?|earlier|back then|history|war(?:en)?|früher|damals|ursprünglich|avant|était|antes)\b|раньше|был[аио]?(?![а-я])|以前|当初/i;
const PRESENT =
  /\b(?:now|current(?:ly)?|latest|newest|most recent(?:ly)?|these days|jetzt|aktuell\w*)\b|сейчас|現在|现在/i;
/** A number in the answer to such a question is beside the point. */
const ASKS_FOR_PROSE =
  /\b(?:why|who|where|how (?!many|much|long|old|often|far|big|large|high|fast)|in (?:what|which) order|summar\w+|suggest|recommend|should (?:I|we))\b|^\W*(?:have|has|do|does|am|are)\b/i;
/** A value with less fit is about something else. */
const LEAST_FIT = 0.2;
/** At this many characters from a value, a word of the question counts for half. */
const REACH = 60;
/** What is left of a value's fit if it is of a kind that seldom answers such a question. */
const UNLIKELY_KIND = 0.6;

/** What a passage says to a question. */
export interface Statement {
  sentence: string;
  value?: Value;
  /** From 0 to 1: how many of the question's words stand near the value or, without one, in the sentence. */
  fit: number;
}

/** Whether a question wants what held earlier, so that the latest statement is not the best. */
export function asksAboutPast(question: string): boolean {
  return PAST.test(question) && !PRESENT.test(question);
}

/** The value in a passage that best answers a question, or else the sentence with the most of its words. */
export function statementIn(passage: string, question: string): Statement {
  const [terms, kinds] = [termsOf(question), kindsAsked(question)];
  const given = valuesIn(question).map(({ text }) => text);
  const wantsValue = !ASKS_FOR_PROSE.test(question);
  const likelihood = ({ kind }: Value): number =>
    kinds.length > 0
      ? ([1, UNLIKELY_KIND][kinds.indexOf(kind)] ?? 0)
      : kind === 'date' || kind === 'version'
        ? UNLIKELY_KIND
        : 1;
  const statements = splitSentences(passage).flatMap((sentence): Statement[] => {
    const fit = sharedCount(terms, termsOf(sentence)) / (terms.size || 1);
    const values = valuesIn(sentence).filter(
      (value) => wantsValue && fit > 0 && likelihood(value) > 0 && !given.includes(value.text),
    );
    if (values.length === 0) return [{ sentence, fit }];
    const nearness = nearnessIn(sentence, terms);
    const fitting = values
      .map((value) => ({ sentence, value, fit: likelihood(value) * nearness(value) }))
      .filter((each) => each.fit >= LEAST_FIT);
    return [...fitting, { sentence, fit }];
  });
  const worth = ({ value, fit }: Statement): number => (value ? 1 + fit : fit);
  return statements.reduce((best, next) => (worth(next) > worth(best) ? next : best), { sentence: passage, fit: 0 });
}

/** From 0 to 1: how near to a value of this sentence the terms stand. */
function nearnessIn(sentence: string, terms: ReadonlySet<string>): (value: Value) => number {
  const places = new Map<string, number[]>();
  for (const { 0: word, index } of sentence.matchAll(/\S+/g))
    for (const term of termsOf(word)) if (terms.has(term)) places.set(term, [...(places.get(term) ?? []), index]);
  return ({ start, end }) => {
    const distance = (all: number[]): number => Math.min(...all.map((at) => Math.max(0, start - at, at - end)));
    return sumOf(places.values(), (all) => 1 / (1 + distance(all) / REACH)) / terms.size;
  };
}

/** Whether two statements give different values of one kind. A bare number may be of any kind. */
export function valuesDiffer({ value: one }: Statement, { value: other }: Statement): boolean {
  if (!one || !other || one.text.startsWith(`${other.text} `) || other.text.startsWith(`${one.text} `)) return false;
  return one.text !== other.text && (one.kind === other.kind || one.kind === 'count' || other.kind === 'count');
}
