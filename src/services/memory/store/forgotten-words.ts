import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { DAY_MS } from '../../../core/dates/spans.js';
import { sentenceRanges, splitSentences } from '../../../core/text/sentences.js';
import { writtenWords } from '../../../core/text/words.js';
import { FORGOTTEN } from '../model/forgotten.js';
import { readJson, writeJson } from './json-file.js';

/** Short salted hashes: enough to know a sentence again, and too little to spell it out. */
interface Fingerprint {
  until: number;
  /** Of each two words that stand side by side. */
  pairs: string[];
  /** Of each word that looks like a code or a number worth keeping secret. */
  codes: string[];
}

interface Stored {
  salt: string;
  sentences: Fingerprint[];
}

/** As long as Claude Code keeps a transcript. */
const KEPT_MS = 30 * DAY_MS;
const CODE = /^(?!(19|20)\d\d$)(?=.*\d).{4,}$/;

const fileIn = (stateFolder: string): string => join(stateFolder, 'forgotten.json');

function hashesOf(text: string, salt: string): Pick<Fingerprint, 'pairs' | 'codes'> {
  const hash = (part: string): string => createHash('sha256').update(`${salt} ${part}`).digest('base64').slice(0, 4);
  const words = [...writtenWords(text)].map(([word]) => word.normalize('NFC').toLowerCase());
  return {
    pairs: [...new Set(words.slice(1).map((word, at) => hash(`${words[at]} ${word}`)))],
    codes: words.filter((word, _, all) => all.length === 1 || CODE.test(word)).map(hash),
  };
}

/** Records what was forgotten, so that it is not captured again from a transcript. */
export function recordForgotten(stateFolder: string, texts: readonly string[], now: Date): void {
  const { salt = randomBytes(9).toString('base64'), sentences = [] } = readJson<Stored>(fileIn(stateFolder)) ?? {};
  const added = texts
    .flatMap(splitSentences)
    .map((each) => ({ until: now.getTime() + KEPT_MS, ...hashesOf(each, salt) }));
  writeJson(fileIn(stateFolder), {
    salt,
    sentences: [...sentences.filter(({ until }) => until > now.getTime()), ...added],
  });
}

/** Gives the function that replaces each sentence that repeats a forgotten memory, in the same words or nearly. */
export function withoutForgotten(stateFolder: string): (text: string) => string {
  const { salt = '', sentences = [] } = readJson<Stored>(fileIn(stateFolder)) ?? {};
  if (sentences.length === 0) return (text) => text;
  const repeats = (sentence: string): boolean => {
    const said = hashesOf(sentence, salt);
    return sentences.some(({ pairs, codes }) => {
      const shared = pairs.filter((pair) => said.pairs.includes(pair)).length;
      const needed = Math.max(Math.min(pairs.length, 2), Math.ceil(pairs.length / 2), 1);
      return shared >= needed || codes.some((code) => said.codes.includes(code));
    });
  };
  return (text) =>
    sentenceRanges(text)
      .map(({ start, end }) => text.slice(start, end))
      .map((sentence) => (repeats(sentence) ? FORGOTTEN + sentence.slice(sentence.trimEnd().length) : sentence))
      .join('');
}

/** Gives the test of whether a text is made of forgotten sentences, word for word. */
export function forgottenTest(stateFolder: string): (text: string) => boolean {
  const { salt = '', sentences = [] } = readJson<Stored>(fileIn(stateFolder)) ?? {};
  const spelt = ({ pairs, codes }: Pick<Fingerprint, 'pairs' | 'codes'>): string => [...pairs, ...codes].join();
  const known = new Set(sentences.map(spelt).filter(Boolean));
  return (text) => text.trim() !== '' && splitSentences(text).every((each) => known.has(spelt(hashesOf(each, salt))));
}
