import { contentHash } from '../../../core/hash.js';
import { cut } from '../../../core/tokens.js';

/** A note of this many characters is stored in pieces. */
export const LARGE_TEXT = 256 * 1024;
/** What a piece holds: so many entries of a list, or so many characters of the text. */
export const PIECE_ENTRIES = 256;
const PIECE_CHARACTERS = 32 * 1024;

export type Field = 'text' | 'fields' | 'items' | 'places' | 'terms' | 'contexts';

export interface Piece {
  hash: string;
  value: string;
}

export type Pieces = Partial<Record<Field, Piece[]>>;

/** Cuts the versions of one note. A piece that the last version had in the same place is not written or hashed again. */
export class PieceCutter {
  private readonly last = new Map<Field, { entries: readonly unknown[]; pieces: Piece[] }>();

  text(text: string): Piece[] {
    const earlier = this.last.get('text')?.pieces ?? [];
    const pieces: Piece[] = [];
    for (let start = 0; start < text.length;) {
      // Always the new slice, since the old one keeps its whole text in memory.
      const value = cut(text, start, start + PIECE_CHARACTERS);
      const known = earlier[pieces.length];
      pieces.push({ hash: known?.value === value ? known.hash : contentHash(value), value });
      start += value.length;
    }
    this.last.set('text', { entries: [], pieces });
    return pieces;
  }

  /** As JSON without the brackets. */
  list(field: Field, entries: readonly unknown[]): Piece[] {
    return this.cut(field, entries, (some) => JSON.stringify(some).slice(1, -1));
  }

  lines(field: Field, lines: readonly string[]): Piece[] {
    return this.cut(field, lines, (some) => some.join('\n'));
  }

  private cut(field: Field, entries: readonly unknown[], write: (some: unknown[]) => string): Piece[] {
    const earlier = this.last.get(field);
    const pieces: Piece[] = [];
    for (let first = 0; first < entries.length; first += PIECE_ENTRIES) {
      let same = first;
      while (earlier && same < first + PIECE_ENTRIES && entries[same] === earlier.entries[same]) same++;
      if (same === first + PIECE_ENTRIES) pieces.push(earlier!.pieces[pieces.length]!);
      else {
        const value = write(entries.slice(first, first + PIECE_ENTRIES));
        pieces.push({ hash: contentHash(value), value });
      }
    }
    this.last.set(field, { entries, pieces });
    return pieces;
  }
}
