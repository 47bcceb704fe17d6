import { coverage, likeness } from '../../core/text/likeness.js';
import { isNotePath } from '../../core/paths.js';
import { plainText } from '../../core/text/plain.js';
import { termsOfMarkdown } from '../../core/text/terms.js';
import { cutToTokens } from '../../core/tokens.js';
import type { FileRow } from '../index/index.js';
import type { Embeddings, NoteVectors, Search } from '../search/index.js';
import type { Vault } from '../vault/index.js';

export interface Needs extends Pick<Vault, 'index'> {
  search: Search;
  embeddings: Embeddings;
  noteVectors: NoteVectors;
}

export interface Similar {
  path: string;
  title: string;
  /** From 0 to 1. */
  score: number;
  reason: 'title' | 'wording' | 'meaning';
}

/** Where each sign of a duplicate starts to count. */
export const SAME_TITLE = 0.8;
const SAME_WORDING = 0.6;

/** How much of a draft is searched for: its start says what it is about. */
const QUERY_TOKENS = 80;
const CANDIDATES = 5;

/** From 0 to 1: how near the note's title, or its nearest alias, is to these terms. */
export function titleLikeness(vault: Needs, row: FileRow, terms: ReadonlySet<string>): number {
  const aliases = vault.index.properties.aliases(row.id);
  return Math.max(...[row.title, ...aliases].map((name) => likeness(terms, termsOfMarkdown(name))));
}

/** The cosine from which two texts probably say the same, for the model that answered last. */
export function sameMeaning(vault: Needs): number {
  const { related, same } = vault.embeddings.levels;
  return (related + 2 * same) / 3;
}

/** The notes that may already say what a draft says, nearest first. */
export async function nearDuplicates(vault: Needs, title: string, body: string): Promise<Similar[]> {
  const [titleTerms, terms] = [termsOfMarkdown(title), termsOfMarkdown(body)];
  const query = `${title}\n${cutToTokens(plainText(body.slice(0, 2000)), QUERY_TOKENS)}`;
  const [{ hits }, covering] = await Promise.all([
    vault.search.find(query, { mode: 'keyword', limit: CANDIDATES, typos: false, asWritten: false }),
    vault.noteVectors.covering(`${title}\n${body}`, CANDIDATES),
  ]);
  const cosines = new Map(covering.map(({ fileId, similarity }) => [fileId, similarity]));
  return [...new Set([...hits.map(({ note }) => note.id), ...cosines.keys()])]
    .flatMap((id): Similar[] => {
      const row = vault.index.fileById(id);
      if (!row || !isNotePath(row.path) || row.status === 'stub') return [];
      const { text = '', bodyStart } = vault.index.texts.of(id) ?? {};
      const theirs = termsOfMarkdown(text.slice(bodyStart));
      // Any long note holds most of a few words, so being contained counts only for a draft of some size.
      const contained = terms.size >= 8 && theirs.size <= terms.size * 10 ? coverage(terms, theirs) ** 3 : 0;
      const signs = [
        { reason: 'title', score: titleLikeness(vault, row, titleTerms), least: SAME_TITLE },
        {
          reason: 'wording',
          score: Math.max(terms.size >= 3 ? likeness(terms, theirs) : 0, contained),
          least: SAME_WORDING,
        },
        { reason: 'meaning', score: cosines.get(id) ?? 0, least: sameMeaning(vault) },
      ] as const;
      const [best] = signs.filter(({ score, least }) => score >= least).sort((a, b) => b.score - a.score);
      return best
        ? [{ path: row.path, title: row.title, score: Number(best.score.toFixed(2)), reason: best.reason }]
        : [];
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, CANDIDATES);
}
