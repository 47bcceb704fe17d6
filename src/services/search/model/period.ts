import { DAY_MS } from '../../../core/dates/spans.js';
import { COUNT, type FoundDate, type Unit, countOf, findDates, wholeWords } from '../../../core/dates/reader.js';

/** Whole days since 1970, both ends included. */
export interface Period {
  from: number;
  to: number;
}

/** The time that a question speaks of. */
export interface When {
  periods: Period[];
  /** "before", "after" or "since" stood in front of it. */
  side?: 'before' | 'after';
  /** The question without the words that gave the time. */
  rest: string;
  /** Those words. */
  phrase: string;
}

/** Words before a month that narrow it, with the first and last day that they mean. */
const PARTS: [words: string, first: number, last: number][] = [
  ['first week of', 1, 7],
  ['second week of', 8, 14],
  ['last week of', 23, 31],
  ['early|beginning of|start of', 1, 10],
  ['mid|middle of', 10, 20],
  ['late|end of', 20, 31],
];
const PART = new RegExp(`\\b(?:${PARTS.map(([words]) => `(${words})`).join('|')})[ -]$`, 'i');
/** Without one of these before it, "may" or "2020" is no date. */
const PREPOSITION = String.raw`(?:\b(?:in|im|en|during|since|before|after|from)| в) `;
const BEFORE_MONTH = new RegExp(`(?:${PREPOSITION}|\\blast )$`, 'i');
/** In a question these are more likely a version, an order number, or German for "here". */
const MISLEADING = /^(?:\d{4}[._]|\d{8}$|hier$)/i;
const SEASONS: Record<string, number[]> = { spring: [2], summer: [5], autumn: [8], fall: [8], winter: [-1, 11] };
const UNIT_DAYS: Record<string, number> = { day: 1, week: 7, month: 31, year: 365 };
/** A month named without a year may be that of any year this far back. */
const YEARS_BACK = 20;

export function dayNumber(iso: string): number {
  return Date.parse(iso.slice(0, 10)) / DAY_MS;
}

export function isoDay(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** The day on this machine's clock. */
export function localDay(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

const dayOf = (year: number, month: number, day: number): number => Date.UTC(year, month, day) / DAY_MS;
const months = (year: number, first: number, count: number): Period => ({
  from: dayOf(year, first, 1),
  to: dayOf(year, first + count, 0),
});
const weekdayOf = (day: number): number => 1 + ((day + 3) % 7);

const YEAR = String.raw`(?<year>(?:19|20)\d\d)`;
const OF_YEAR = `,? ?(?:of |de )?${YEAR}`;
type SpanReader = (groups: Record<string, string | undefined>, today: number) => Period[];
const wholeYear: SpanReader = ({ year }) => [months(Number(year), 0, 12)];
const lastDays: SpanReader = ({ count, unit = '' }, today) => [
  { from: today - countOf(count) * (UNIT_DAYS[unit.toLowerCase()] ?? 1), to: today },
];

/** Stretches of time that name no date. "Winter 2024" may be the one that begins in that year or the one that ends in it. */
const SPANS = Object.entries<SpanReader>({
  [`(?<name>${Object.keys(SEASONS).join('|')})${OF_YEAR}`]: ({ name = '', year }) =>
    SEASONS[name.toLowerCase()]?.map((first) => months(Number(year), first, 3)) ?? [],
  [`q(?<count>[1-4])${OF_YEAR}`]: ({ count, year }) => [months(Number(year), Number(count) * 3 - 3, 3)],
  [`(?<=${PREPOSITION}|\\b(?:of|jahr) )${YEAR}`]: wholeYear,
  [`${YEAR}[年년]`]: wholeYear,
  [`(?:(?:last|past) ${COUNT}|past) (?<unit>day|week|month|year)s?`]: lastDays,
}).map(([form, read]) => [wholeWords(form), read] as const);

/** The calendar day, week, month or year that lies `amount` of them after today's. */
function unitAt(unit: Unit, amount: number, today: number): Period {
  const date = new Date(today * DAY_MS);
  if (unit === 'year') return months(date.getUTCFullYear() + amount, 0, 12);
  if (unit === 'month') return months(date.getUTCFullYear(), date.getUTCMonth() + amount, 1);
  const from = unit === 'week' ? today + 1 - weekdayOf(today) + 7 * amount : today + amount;
  return { from, to: unit === 'week' ? from + 6 : from };
}

/** The days that a date means, given the text `before` it, and how much of that text belongs to it. Notes lie in the past. */
function periodsOf({ meaning, text }: FoundDate, before: string, today: number): [Period[], lead?: number] {
  if (MISLEADING.test(text)) return [[]];
  if (meaning.kind === 'relative') return [meaning.amount > 0 ? [] : [unitAt(meaning.unit, meaning.amount, today)]];
  if (meaning.kind === 'weekday') {
    const lead = text.length > 3 ? /\b(?:last|on|letzten|am) $/i.exec(before)?.[0].length : 0;
    return [lead ? [unitAt('day', -((weekdayOf(today) - meaning.weekday + 7) % 7 || 7), today)] : [], lead];
  }
  const { year, month, day } = meaning;
  const part = day ? null : PART.exec(before);
  if ((year ?? 1900) < 1900 || !(part || /\d/.test(text) || BEFORE_MONTH.test(before))) return [[]];
  const [, first, last] = PARTS.find((_, at) => part?.[at + 1]) ?? ['', day ?? 1, day ?? 31];
  const thisYear = new Date(today * DAY_MS).getUTCFullYear();
  const years = year ? [year] : Array.from({ length: YEARS_BACK }, (_, back) => thisYear - back);
  const periods = years.map((each) => ({
    from: dayOf(each, month - 1, first),
    to: Math.min(dayOf(each, month - 1, last), dayOf(each, month, 0)),
  }));
  return [periods, part?.[0].length];
}

/** Finds the dates in a question, such as "in May 2023" or "last week". `today` is `YYYY-MM-DD`. */
export function whenOf(question: string, today: string): When | undefined {
  const found: Period[][] = [];
  let phrase = '';
  let side: When['side'];
  let rest = ` ${question}`;
  const take = (periods: Period[], start: number, end: number): void => {
    if (periods.length === 0 || rest[end - 1] === ' ') return;
    const lead = /\b(?:(before|until|prior to)|after|since) (?:the )?$/i.exec(rest.slice(0, start));
    if (lead) side = lead[1] ? 'before' : 'after';
    found.push(periods);
    phrase += ` ${rest.slice(start, end)}`;
    rest = rest.slice(0, start) + ' '.repeat(end - start) + rest.slice(end);
  };
  for (const date of findDates(rest)) {
    const [periods, lead = 0] = periodsOf(date, rest.slice(Math.max(0, date.index - 20), date.index), dayNumber(today));
    take(periods, date.index - lead, date.index + date.text.length);
  }
  for (const [pattern, read] of /\d|[lp]ast /i.test(rest) ? SPANS : [])
    for (const { 0: text, index, groups = {} } of rest.matchAll(pattern))
      take(read(groups, dayNumber(today)), index, index + text.length);
  if (found.length === 0) return undefined;
  const spans = found.length === 2 && /\bbetween\b|\bfrom\b.*\b(?:to|until)\b/i.test(question);
  return { periods: spans ? between(found) : found.flat(), side: spans ? undefined : side, rest, phrase };
}

/** From the end that names its year to the nearest reading of the other end. */
function between(ends: Period[][]): Period[] {
  const [exact = [], other = []] = ends.toSorted((a, b) => a.length - b.length);
  return exact.map((one) => {
    const near = other.reduce((a, b) => (Math.abs(b.from - one.from) < Math.abs(a.from - one.from) ? b : a));
    return { from: Math.min(one.from, near.from), to: Math.max(one.to, near.to) };
  });
}

/** Over how many days a note's relevance to a period fades, before it and after it. People write things down afterwards. */
export function fading({ side }: When): { before: number; after: number } {
  return { before: side === 'before' ? 30 : 2, after: side === 'after' ? 30 : 7 };
}

/** 1 for a day within the time asked about, falling to 0 away from it. */
export function closeness(when: When, day: number): number {
  const { before, after } = fading(when);
  const near = ({ from, to }: Period): number =>
    day < from ? 0.8 * Math.exp((day - from) / before) : day > to ? 0.8 * Math.exp((to - day) / after) : 1;
  return Math.max(...when.periods.map(near));
}
