import { sha256 } from '../../../core/hash.js';
import type { NoteFacts, ParsedNote } from '../../../core/markdown/types.js';
import { fileName, folderOf } from '../../../core/paths.js';
import { countBefore } from '../../../core/splice.js';
import { type Language, languageOf } from '../../../core/text/languages.js';
import type { Tokeniser } from '../../../core/text/tokeniser.js';
import { cut } from '../../../core/tokens.js';
import { MAX_PASSAGES, type Passage, cutPassages } from './cut.js';
import { headText, passageText, textHash } from './embedded.js';
import { HASH, type IndexedNote, type Place } from './indexed.js';
import { PIECE_ENTRIES, type PieceCutter, type Pieces } from './pieces.js';
import { isSamePassage, sameUntil, sharedUntil } from './unchanged.js';
import { Visibility } from './unseen.js';
import { propertyStatements } from './statements.js';
import { withoutData } from '../../../core/text/inline-data.js';

const LONGEST_TRAIL = 200;

export function indexNote(path: string, note: ParsedNote, facts: NoteFacts, tokeniser: Tokeniser): IndexedNote {
  return passagesOf(path, note, facts, tokeniser).finish();
}

/** The passages that `earlier`, made for another version of the note, has before the first change are taken from it. */
export function passagesOf(
  path: string,
  note: ParsedNote,
  facts: NoteFacts,
  tokeniser: Tokeniser,
  earlier?: PassageList,
): PassageList {
  const list = new PassageList(note, tokeniser, languageOf(note.text.slice(note.bodyStart)));
  list.addHead(path, facts);
  const passages = earlier ? list.takeFrom(earlier) : cutPassages(note);
  for (let at = 0; at < passages.length; at++) list.add(passages[at]!);
  return list;
}

/** A note's passages as they are gathered: the head, then the others in order. */
export class PassageList {
  private readonly passages: Passage[] = [];
  private readonly lines: string[] = [];
  private readonly unseen: string[] = [];
  private readonly contexts: string[] = [];
  private readonly places: Place[] = [];
  private readonly visibility: Visibility;
  /** `lines` with the terms of `unseen`: those that were taken from an earlier version, and all once it is finished. */
  private readonly finished = [''];
  private section = -1;
  private trail = '';
  private trailTerms = '';

  constructor(
    private readonly note: ParsedNote,
    private readonly tokeniser: Tokeniser,
    private readonly language: Language,
  ) {
    this.visibility = new Visibility(note.text, note.verbatim);
  }

  addHead(path: string, { title, aliases, description }: NoteFacts): void {
    const { text, frontmatter } = this.note;
    const names = [...new Set([title, fileName(path).replace(/\.(md|canvas)$/i, ''), ...aliases])];
    const start = frontmatter ? frontmatter.yaml.start : 0;
    const properties = text.slice(start, frontmatter ? frontmatter.yaml.end : 0).trimEnd();
    const named = new Set<string>();
    for (const name of names) named.add(this.termsOf(name));
    const context = [names.join(', '), description, propertyStatements(this.note.properties)]
      .filter(Boolean)
      .join(': ');
    this.lines.push(`${[...named].join('\t')}\t${this.termsOf(`${folderOf(path)}\n${withoutData(properties)}`)}`);
    this.unseen.push('');
    this.contexts.push(context);
    const lastLine = 1 + properties.split('\n').length;
    this.places.push([start, start + properties.length, 2, lastLine, properties.length, hashOf(headText(context))]);
  }

  /** Adds the first passages as far as `earlier` has the same, and returns the others. */
  takeFrom(earlier: PassageList): Passage[] {
    const end = earlier.language === this.language ? sameUntil(earlier.note, this.note) : 0;
    // Very many passages have been joined, and are not as they were cut.
    const known = earlier.passages.length < MAX_PASSAGES / 4 ? Math.min(end, sharedUntil(earlier.note, this.note)) : 0;
    const passages = cutPassages(this.note, earlier.passages.slice(0, countBefore(earlier.passages, known)));
    let at = 0;
    for (
      ;
      at < passages.length && passages[at]!.end < end && isSamePassage(passages[at]!, earlier.passages[at]);
      at++
    ) {
      this.passages.push(passages[at]!);
      this.lines.push(earlier.lines[at + 1]!);
      this.unseen.push(earlier.unseen[at + 1]!);
      this.finished.push(earlier.finished[at + 1]!);
      this.contexts.push(earlier.contexts[at + 1]!);
      this.places.push(earlier.places[at + 1]!);
    }
    return passages.slice(at);
  }

  add(passage: Passage): void {
    const { start, end, line, endLine, section, quiet } = passage;
    this.passages.push(passage);
    const { text, headings } = this.note;
    const heading = section < 0 ? undefined : headings[section];
    if (heading && section !== this.section) {
      this.section = section;
      this.trail = trailText(heading.trail, heading.trail.length);
      this.trailTerms = this.termsOf(this.trail);
    }
    const { seen, unseen } = quiet
      ? { seen: '', unseen: withoutData(text.slice(start, end)) }
      : this.visibility.split(start, end);
    const context = heading && heading.start >= start ? trailText(heading.trail, heading.trail.length - 1) : this.trail;
    this.lines.push(`${this.trailTerms}\t${this.termsOf(withRejoinedWords(seen))}`);
    this.unseen.push(unseen);
    this.contexts.push(context);
    const hash = seen === '' ? 0 : hashOf(passageText(text, start, end, context));
    this.places.push([start, end, line, endLine, seen.length, hash]);
  }

  finish(): IndexedNote {
    const { places, contexts, language } = this;
    let hashes = '';
    for (let at = 0; at < places.length; at++) hashes += at === 0 ? places[at]![HASH] : `,${places[at]![HASH]}`;
    const terms = this.finishLines().join('\n');
    return { key: sha256(`${terms}\n${hashes}`).slice(0, 32), language, terms, places, contexts };
  }

  /** For a large note: its long columns are empty, and come as pieces. */
  finishInPieces(cutter: PieceCutter): IndexedNote & { pieces: Pieces } {
    const { places, language } = this;
    const pieces = {
      terms: cutter.lines('terms', this.finishLines()),
      places: cutter.list('places', places),
      contexts: cutter.list('contexts', this.contexts),
    };
    const key = sha256([...pieces.terms, ...pieces.places].map(({ hash }) => hash).join()).slice(0, 32);
    return { key, language, terms: '', places, contexts: [], pieces };
  }

  /** An unseen word is given only where it first stands in a piece, so a new passage has that piece read again. */
  private finishLines(): string[] {
    const { lines, finished } = this;
    finished[0] = lines[0]!;
    for (
      let first = finished.length - (finished.length % PIECE_ENTRIES);
      first < lines.length;
      first += PIECE_ENTRIES
    ) {
      const unseen = this.tokeniser.unseenTerms(this.unseen.slice(first, first + PIECE_ENTRIES), this.language);
      for (let at = 0; at < unseen.length; at++)
        finished[first + at] = unseen[at] ? `${lines[first + at]} ${unseen[at]}` : lines[first + at]!;
    }
    return finished;
  }

  private termsOf(text: string): string {
    return this.tokeniser.terms(text, this.language);
  }
}

const EMPHASIS_IN_WORD = /\p{L}(?:\*{1,3}|==|~~)\p{L}/u;

/** Emphasis inside a word, as in `un**believ**able`, does not end it. The pieces stay too, since `a*b` may be a product. */
function withRejoinedWords(text: string): string {
  if (!/[*=~]/.test(text) || !EMPHASIS_IN_WORD.test(text)) return text;
  const broken = text.split(/\s+/).filter((word) => EMPHASIS_IN_WORD.test(word));
  return `${text} ${broken.join(' ').replace(/\*|==|~~/g, '')}`;
}

function hashOf(embedded: string): number {
  return embedded === '' ? 0 : textHash(embedded);
}

/** The first `count` headings of a trail. */
function trailText(trail: readonly string[], count: number): string {
  let text = '';
  for (let at = 0; at < count; at++) text += (at === 0 ? '' : ', ') + cut(trail[at]!, 0, LONGEST_TRAIL);
  return text;
}
