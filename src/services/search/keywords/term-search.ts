import { type Nominee, type Postings, nominate, notesIn } from '../model/nominate.js';
import { rarity } from '../../../core/text/likeness.js';
import type { ChangeFollower, NoteIndex, Revision } from '../../index/index.js';
import type { Frequency, KeywordCandidates, KeywordStore, Scope, SoughtWord } from './store.js';

/** An inverted index of this vault's passages. */
export interface TermSource {
  /** The ids of the passages that hold any of `terms`, rising, once for each occurrence. */
  postings(terms: readonly string[]): Promise<number[]>;
  /** The frequency of a very common word, without reading its postings. Undefined means that they should be read. */
  estimate?(terms: readonly string[]): Promise<Frequency | undefined>;
}

interface Sought {
  frequency: Frequency;
  weight: number;
  postings: () => Promise<Postings>;
}

/** Once rarer words have filled the list, a word in more passages than this only helps to rank it. */
const COMMON = 2000;
/** The least weight of a word that says what the question is about. */
const SUBJECT_WEIGHT = 0.5;
/** The counts of common words are kept until this share of the notes has changed. */
const DRIFT = 0.01;

/** A keyword store over any inverted index. */
export class TermSearch implements KeywordStore {
  private readonly common = new Map<string, Frequency>();
  private readonly vocabulary = new Map<string, Map<string, number>>();
  private counted?: Revision;
  private readonly changes: ChangeFollower;

  constructor(
    private readonly index: NoteIndex,
    private readonly source: TermSource,
  ) {
    this.changes = index.follow();
  }

  async keywordCandidates(words: readonly SoughtWord[], scope: Scope, limit: number): Promise<KeywordCandidates> {
    const totals = this.index.passages.totals();
    this.expire(totals.notes);
    const sought = await Promise.all(words.map((word) => this.lookUp(word, totals.passages)));
    const rarest = sought
      .filter(({ frequency }) => frequency.passages > 0)
      .sort((a, b) => a.frequency.passages - b.frequency.passages);
    const subject = rarest.find(({ weight }) => weight >= SUBJECT_WEIGHT);
    const threshold = Math.max(COMMON, 4 * (subject?.frequency.passages ?? 0));
    const rare = rarest.filter(({ frequency, weight }) => frequency.passages <= threshold * weight);
    const among = async (some: typeof sought): Promise<Nominee[]> =>
      nominate(await Promise.all(some.map((word) => word.postings())), scope, limit);
    let nominees = await among(rare);
    if (nominees.length < limit / 3 && rare.length < rarest.length) nominees = await among(rarest);
    const promising = new Map(nominees.map(({ fileId, passages }) => [fileId, passages]));
    return { fileIds: [...promising.keys()], promising, frequencies: sought.map((word) => word.frequency) };
  }

  /** From the local index, so that a typo is never corrected to a word that only another checkout has. */
  async termsStartingWith(prefix: string): Promise<ReadonlyMap<string, number>> {
    this.changes.catchUp(() => this.vocabulary.clear());
    const terms = this.vocabulary.get(prefix) ?? (await this.index.terms.vocabulary(prefix));
    this.vocabulary.set(prefix, terms);
    return terms;
  }

  private async lookUp({ terms, weight }: SoughtWord, all: number): Promise<Sought> {
    const key = terms.join(' ');
    let passages: Promise<number[]> | undefined;
    const read = (): Promise<number[]> => (passages ??= this.source.postings(terms));
    const frequency = this.common.get(key) ?? (await this.source.estimate?.(terms)) ?? notesIn(await read());
    if (frequency.passages > COMMON * weight) this.common.set(key, frequency);
    return {
      frequency,
      weight,
      postings: async () => ({ passages: await read(), weight: weight * rarity(frequency.passages, all) }),
    };
  }

  private expire(notes: number): void {
    const now = this.index.revision();
    if (this.counted?.epoch === now.epoch && now.seq - this.counted.seq <= notes * DRIFT) return;
    this.common.clear();
    this.counted = now;
  }
}
