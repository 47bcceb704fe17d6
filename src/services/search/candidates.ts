import type { Place } from '../index/index.js';
import type { FileKind } from '../../core/paths.js';
import type { Range } from '../../core/splice.js';
import { type TermLines, termLines } from './model/occurrences.js';
import type { Database } from '../system/index.js';
import { type LinkEdges, type LinkOut, linkEdges, linksWithin } from './note-links.js';

/** What ranking reads of a note. */
export interface Candidate {
  id: number;
  path: string;
  kind: FileKind;
  title: string;
  hash: string;
  type: string | null;
  status: string | null;
  /** The day that the note says it is about. */
  date: string | null;
  /** That day, else when the note was modified. */
  date_ms: number;
  /** As the note states it, perhaps with the time. */
  created: string | null;
  /** JSON, and only if they may say that the note has been replaced, or hold a date. */
  properties: string | null;
  /** Counted up to `MANY_LINKS`. */
  backlinks: number;
  lines: TermLines;
  places: Place[];
}

/** A note's own words, and for each passage the headings above it. */
export interface Content {
  text: string;
  headings: string[];
}

/** What is slow to read of a note, and holds until it changes. */
interface Kept extends Pick<Candidate, 'lines' | 'places' | 'hash' | 'path'> {
  tokens: number;
  content?: Content;
  linkEdges?: LinkEdges;
}

export const MANY_LINKS = 30;
/** How much of the notes that were ranked last is kept in memory, in tokens. A short note counts as `LEAST`. */
const KEPT = 2_000_000;
const LEAST = 1500;
/** From this many tokens, a note may have so many links that it pays to keep where they stand. */
const LONG = 5000;

const COLUMNS = `id, path, kind, title, hash, type, status, date, date_ms, created, tokens,
  iif(status IS NOT NULL OR properties LIKE '%superseded%' OR properties GLOB '*[0-9]-[01][0-9]-[0-3]*', properties, NULL) AS properties,
  (SELECT count(*) FROM (SELECT 1 FROM links WHERE target_id = id LIMIT ${MANY_LINKS})) AS backlinks`;
const FACTS = `SELECT ${COLUMNS} FROM files WHERE id = ?`;
const WITH_TERMS = `SELECT ${COLUMNS}, terms, places FROM files JOIN passages ON file_id = id WHERE id = ?`;
const CONTENT = `SELECT text, contexts FROM files JOIN texts t ON t.file_id = id JOIN passages p ON p.file_id = id
  WHERE id = ? AND hash = ?`;

type Facts = Omit<Candidate, 'lines' | 'places'> & { tokens: number };

/** Reads the notes that a search has picked. */
export class Candidates {
  /** By file id, the least recently used first. */
  private readonly kept = new Map<number, Kept>();
  private size = 0;

  constructor(private readonly db: Database) {}

  /** Those that are still in the index, all as of one moment. */
  load(ids: readonly number[]): Candidate[] {
    return ids.length === 0 ? [] : this.db.snapshot(() => ids.flatMap((id) => this.read(id) ?? []));
  }

  /** Undefined if the note has changed since it was loaded. */
  content({ id, hash, places }: Candidate): Content | undefined {
    const kept = this.kept.get(id);
    const isKept = kept?.places === places;
    if (isKept && kept.content) return kept.content;
    const row = this.db.get<{ text: string; contexts: string }>(CONTENT, id, hash);
    const content = row && { text: row.text, headings: (JSON.parse(row.contexts) as string[]).fill('', 0, 1) };
    if (isKept) kept.content = content;
    return content;
  }

  /** The links of a note that overlap a range of its text and lead to other files, in order. */
  links({ id, places }: Candidate, range: Range): LinkOut[] {
    const kept = this.kept.get(id);
    const isLong = kept?.places === places && kept.tokens >= LONG;
    return linksWithin(this.db, id, range, isLong ? (kept.linkEdges ??= linkEdges(this.db, id)) : undefined);
  }

  /** Runs work that reads many notes under one lock of the database, which is most of the cost of a small read. */
  together<Result>(work: () => Result): Result {
    return this.db.snapshot(work);
  }

  private read(id: number): Candidate | undefined {
    const kept = this.kept.get(id);
    const facts = kept && this.db.get<Facts>(FACTS, id);
    // A document's text may arrive later than its file, so the hash alone does not tell.
    if (facts && facts.hash === kept.hash && facts.path === kept.path && facts.tokens === kept.tokens)
      return this.keep(facts, kept);
    const row = this.db.get<Facts & { terms: string; places: string }>(WITH_TERMS, id);
    if (!row) return undefined;
    const { hash, path, tokens } = row;
    const places = JSON.parse(row.places) as Place[];
    return this.keep(row, { hash, path, tokens, lines: termLines(row.terms), places, content: undefined, linkEdges: undefined });
  }

  private keep(facts: Facts, note: Kept): Candidate {
    const { id, path, kind, title, hash, type, status, date, date_ms, created, properties, backlinks } = facts;
    this.drop(id);
    this.kept.set(id, note);
    this.size += Math.max(LEAST, note.tokens);
    while (this.size > KEPT && this.kept.size > 1) this.drop(this.kept.keys().next().value!);
    const { lines, places } = note;
    return { id, path, kind, title, hash, type, status, date, date_ms, created, properties, backlinks, lines, places };
  }

  private drop(id: number): void {
    const note = this.kept.get(id);
    if (note) this.size -= Math.max(LEAST, note.tokens);
    this.kept.delete(id);
  }
}
