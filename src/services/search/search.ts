import { localDay } from './model/period.js';
import { readQuestion, wordsOf, wordsOfLiteral } from './model/question.js';
import { WEIGHTS, acrossLanguages } from './model/weights.js';
import { UNSEEN } from '../../core/text/lexicon.js';
import type { Tokeniser } from '../../core/text/tokeniser.js';
import { cut } from '../../core/tokens.js';
import { loadVocabulary } from '../system/index.js';
import type { Vault } from '../vault/index.js';
import { type MeaningResult, searchMeaning } from './by-meaning.js';
import { type Hit, byScore, hitOf } from './hit.js';
import { linkWords } from './link-words.js';
import { filesAround, filesCalled, monthTerms } from './look-ups.js';
import { dayAsOf, scopeOf } from './scope.js';
import { Shortlist } from './shortlist.js';
import type { KeywordStore, Scope } from './keywords/store.js';
import { searchWords } from './by-words.js';
import { Candidates } from './candidates.js';
import type { Embeddings } from './vectors/embeddings.js';
import { putLaterFirst } from './later-first.js';
import { languageAdvice } from './model/language-advice.js';
import { fusePhrasings } from './model/phrasings.js';
import { rescore } from './rescore.js';
import { setAsideTest } from './set-aside.js';
import { liftAttachments } from './lift-attachments.js';
import { addSecondHop } from './second-hop.js';
import { rankDocumentPassages } from './document-passages.js';
import type { Found, SearchOptions } from './search-options.js';

/** A whole draft may be the query. Its start says what it is about. */
const LONGEST_QUERY = 2000;
/** How many more notes than were asked for are ranked in full. */
const SPARE = 20;
const BY_LINK = 5;
const MEANING_ALONE = {
  keyword: 0,
  note: 0,
  title: 0,
  links: 0,
  backlinks: 0,
  exact: 0,
  verbatim: 0,
  form: 0,
  hop: 0,
  later: 0,
};

interface Needs extends Pick<Vault, 'index' | 'host' | 'files'> {
  tokeniser: Tokeniser;
  keywordStore: KeywordStore;
  embeddings: Embeddings;
}

/** Ranks a vault's notes and their passages for a question. */
export class Search {
  readonly candidates: Candidates;
  private readonly english = loadVocabulary();

  constructor(private readonly vault: Needs) {
    this.candidates = new Candidates(vault.index.db);
  }

  async find(text: string, options: SearchOptions = {}): Promise<Found> {
    const texts = [...new Set([text, ...(options.queries ?? [])])];
    if (texts.length === 1) return this.findOne(text, options);
    const among = options.among && [...options.among];
    const all = await Promise.all(texts.map((each) => this.findOne(each, { ...options, among })));
    const hits = fusePhrasings(all.map((found) => found.hits)).sort(byScore);
    return {
      ...all[0]!,
      hits: hits.slice(0, options.limit ?? 10),
      ranked: Math.max(hits.length, ...all.map(({ ranked }) => ranked)),
      corrected: all.flatMap(({ corrected }) => corrected),
      matches: (line) => all.some(({ matches }) => matches(line)),
    };
  }

  private async findOne(text: string, options: SearchOptions): Promise<Found> {
    const { index, tokeniser, keywordStore: store, host } = this.vault;
    const { mode = 'hybrid', limit = 10, typos = true } = options;
    const query = cut(text, 0, LONGEST_QUERY).normalize('NFC');
    const asOf = dayAsOf(options.asOf);
    const scope = narrowed(scopeOf(index, options.filter ?? {}, asOf), options.among);
    const totals = index.passages.totals();
    const question = readQuestion(query, totals.languages, localDay(host.now()));
    if (options.asWritten === false) Object.assign(question, { literals: [], onlyLiterals: false, run: undefined });
    const weights = { ...WEIGHTS, ...options.weights };
    if (question.onlyLiterals) weights.exact *= 2;

    // `horse` is not a typo for `house`.
    const mayCorrect = (word: string): boolean => typos && !this.english.common.has(word);
    const { weighed, words, corrected, ...found } = await searchWords(store, question, totals, {
      scope,
      limit: limit + SPARE,
      mayCorrect,
    });
    // A search within one file can afford to read all of it.
    const promising = scope?.size === 1 ? undefined : found.promising;
    const shortlist = new Shortlist(
      this.candidates,
      scope,
      weighed,
      weights,
      options.attachments ?? !!options.answering,
    );
    shortlist.admit([...found.fileIds, ...filesCalled(index, query, scope).slice(0, limit)], promising);
    const literal = question.literals.flatMap((each) => wordsOfLiteral(each, totals.languages));
    if (literal.length > 0) shortlist.admit((await store.keywordCandidates(literal, scope, limit)).fileIds);
    const dated = question.when ? filesAround(index, question.when, scope) : [];
    if (dated.length > limit) shortlist.admit((await store.keywordCandidates(words, new Set(dated), limit)).fileIds);
    shortlist.admit(dated.slice(0, limit));
    if (question.when)
      shortlist.admit((await store.keywordCandidates([monthTerms(question.when), ...words], scope, limit)).fileIds);
    const reading = { tokeniser, language: question.language };
    const links = this.candidates.together(() => linkWords(this.candidates, shortlist.entries, weighed, reading));
    shortlist.admit([...links.keys()].slice(0, BY_LINK));

    const request = { query, language: question.language, words, totals, limit, shortlist };
    const byMeaning: MeaningResult = mode === 'keyword' ? {} : await searchMeaning(this.vault, request, mode);
    const { meaning, pending = 0, notices = [] } = byMeaning;
    const alone = meaning !== undefined && mode === 'semantic';
    const matches = (line: string): boolean => {
      const held = totals.languages.flatMap((language) => tokeniser.terms(line, language).split(' '));
      return words.some(({ terms }) => terms.some((term) => held.includes(term) || held.includes(UNSEEN + term)));
    };
    const context = {
      ...{ question, weighed, links, meaning, asOf, matches },
      candidates: this.candidates,
      setAside: setAsideTest(this.vault, query),
      weights: alone
        ? { ...weights, ...MEANING_ALONE }
        : meaning && !byMeaning.englishOnly
          ? acrossLanguages(weights, weighed)
          : weights,
    };
    const scored = this.candidates.together(
      () => new Map(shortlist.entries.map((entry) => [entry.note.id, hitOf(entry, context)])),
    );
    const hitsFor = async (fileIds: Iterable<number>): Promise<Hit[]> => {
      const ids = [...fileIds];
      shortlist.admit(ids);
      const fresh = shortlist.entries.filter(({ note }) => !scored.has(note.id));
      if (fresh.length > 0) await byMeaning.extend?.();
      for (const entry of fresh) scored.set(entry.note.id, hitOf(entry, context));
      return ids.flatMap((id) => scored.get(id) ?? []);
    };
    const ranking = (): Hit[] => [...scored.values()].filter((hit) => hit.relevance > 0 && hit.score > 0).sort(byScore);
    if (options.answering) {
      await rescore(ranking(), context, this.vault.embeddings);
      rankDocumentPassages(ranking(), context, scope?.size === 1);
      await liftAttachments(this.candidates, ranking(), hitsFor);
      putLaterFirst(ranking(), context);
      await addSecondHop(ranking(), context, this.vault, hitsFor);
    }
    const hits = ranking();
    return {
      hits: hits.slice(0, limit),
      ranked: hits.length,
      matches,
      hitsFor,
      pending,
      notices: [...notices, store.notice?.() ?? []].flat(),
      corrected: alone ? [] : corrected,
      advice: () => (byMeaning.englishOnly ? languageAdvice(query, totals.mainLanguages) : undefined),
    };
  }

  /** The files that hold the most of a text's rarer words, best first. It only asks the store, so it is quick. */
  async notesWithWords(text: string, limit: number): Promise<number[]> {
    const words = wordsOf(text, this.vault.index.passages.totals().languages);
    return words.length === 0 ? [] : (await this.vault.keywordStore.keywordCandidates(words, undefined, limit)).fileIds;
  }

  /** The files whose visible text holds every word of `phrase`, in any form. */
  async mentioning(phrase: string, limit: number): Promise<number[]> {
    const { index, keywordStore: store } = this.vault;
    let scope: Scope;
    for (const word of wordsOf(phrase, index.passages.totals().languages)) {
      scope = new Set((await store.keywordCandidates([word], scope, Infinity)).fileIds);
      if (scope.size === 0) break;
    }
    return [...(scope ?? [])].slice(0, limit);
  }
}

function narrowed(scope: Scope, among: Iterable<number> | undefined): Scope {
  return among ? new Set([...among].filter((id) => scope?.has(id) ?? true)) : scope;
}
