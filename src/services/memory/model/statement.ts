// What can be told of a statement from its text alone, and how near two statements are.
import { cached } from '../../../core/collections.js';
import { tellsOfChange } from '../../../core/text/change.js';
import { languageAmong, languageOf } from '../../../core/text/languages.js';
import { termsOf } from '../../../core/text/terms.js';
import { foldWord } from '../../../core/text/words.js';
import { dot } from '../../../core/vectors.js';
import { productsIn } from './products.js';
import { sharedCount } from '../../../core/text/likeness.js';

/** The vectors of some texts, and what the model's cosines mean. */
export interface Meanings {
  vectorOf: (text: string) => Float32Array | undefined;
  levels: { unrelated: number; related: number; same: number; multilingual: boolean };
}

const READ = 1000;
/** A weekday, a month, a time of day, a duration and a price. A changed fact often has another value of the same kind. */
const VALUES = [
  /(?:mon|tues|wednes|thurs|fri|satur|sun)day/i,
  /\b(?:January|February|March|April|May|June|July|August|September|October|November|December)\b/,
  /\d:\d\d|\d ?[ap]m\b|o.clock|\b(?:past|noon|midnight|Uhr)\b/i,
  /\b(?:second|minute|hour|day|week|fortnight|month|year)s?\b/i,
  /euro|dollar|pound|[€$£¥]/i,
];
const OTHER_SCRIPT = /[\u0370-\u1dff\u3040-\ud7ff]/;
/** To an English model any two texts in another language are near, so it counts for less there. */
const TRUST = { english: 1, latin: 0.5, other: 0.33 };

export class StatementTraits {
  readonly terms: ReadonlySet<string>;
  /** The known products that it names, each with its job. */
  readonly products: ReadonlyMap<string, string>;
  /** Whether it says that something has changed. */
  readonly announcesChange: boolean;
  // Only a comparison by meaning asks for these.
  private bits?: number;
  private writtenIn?: keyof typeof TRUST;

  constructor(private readonly text: string) {
    this.terms = termsOf(text);
    this.products = productsIn(text);
    this.announcesChange = tellsOfChange(text);
  }

  /** One bit for each of `VALUES` that it holds. */
  get values(): number {
    return (this.bits ??= VALUES.reduce((bits, pattern, at) => (pattern.test(this.text) ? bits | (1 << at) : bits), 0));
  }

  get script(): keyof typeof TRUST {
    return (this.writtenIn ??= scriptOf(this.text));
  }

  /** How much an English model's judgement of it counts, from 0 to 1. */
  get trust(): number {
    return TRUST[this.script];
  }
}

const known = new Map<string, StatementTraits>();

export function traitsOf(text: string): StatementTraits {
  return known.get(text) ?? cached(known, text, () => new StatementTraits(text.slice(0, READ)), 50_000);
}

function scriptOf(text: string): StatementTraits['script'] {
  // A name or a term in another script does not make a sentence foreign.
  if (OTHER_SCRIPT.test(text) && languageOf(text) === 'other') return 'other';
  const language = languageAmong(foldWord(text).split(/[^a-z]+/, 40), ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl']);
  return language === 'en' ? 'english' : 'latin';
}

/** The text whose vector stands for a statement or a question: itself, and the job of each product that it names. */
export function embeddedText(text: string): string {
  const jobs = new Set(traitsOf(text).products.values());
  return text.slice(0, READ) + (jobs.size > 0 ? ` (${[...jobs].join(', ')})` : '');
}

/** Whether two statements name different products for one job. */
export function nameAlternatives(a: StatementTraits, b: StatementTraits): boolean {
  if (a.products.size === 0 || b.products.size === 0) return false;
  for (const [name, job] of a.products)
    for (const [other, its] of b.products) if (job === its && name !== other) return true;
  return false;
}

/** How near two texts are in meaning, for any model: 0 if unrelated or without a vector, about 1 if they say the same. */
export function closeness(a: string, b: string, meanings: Meanings | undefined): number {
  const [first, second] = [meanings?.vectorOf(a), meanings?.vectorOf(b)];
  if (!meanings || !first || !second) return 0;
  return vectorCloseness(first, second, Math.min(traitsOf(a).trust, traitsOf(b).trust), meanings);
}

export function vectorCloseness(a: Float32Array, b: Float32Array, trust: number, { levels }: Meanings): number {
  if (a.length !== b.length) return 0;
  return ((dot(a, b) - levels.unrelated) / (levels.same - levels.unrelated)) * (levels.multilingual ? 1 : trust);
}

/** Whether two statements are the same but for one word, such as a value. */
export function differInOneWord(a: string, b: string): boolean {
  const [first, second] = [traitsOf(a).terms, traitsOf(b).terms];
  const shared = sharedCount(first, second);
  return shared >= 2 && Math.max(first.size, second.size) - shared <= 1;
}
