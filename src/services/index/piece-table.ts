import type { Database } from '../system/index.js';
import { type Field, PIECE_ENTRIES, type Pieces } from './model/pieces.js';

/** A piece that was added, replaced or removed. */
export interface PieceChange {
  field: Field;
  /** In a list, the position of the piece's first entry. */
  first: number;
  before?: string;
  after?: string;
}

const ONE = 'file_id = ? AND field = ? AND part = ?';

/** Gives a file these pieces and no others, writing only those that differ. */
export function putPieces(db: Database, fileId: number, pieces: Pieces): PieceChange[] {
  type Stored = { field: Field; part: number; hash: string };
  const changes = new Map<string, PieceChange>();
  const kept = new Set<string>();
  for (const { field, part, hash } of db.all<Stored>(
    'SELECT field, part, hash FROM pieces WHERE file_id = ?',
    fileId,
  )) {
    if (pieces[field]?.[part]?.hash === hash) kept.add(field + part);
    else {
      const [before] = db.column<string>(`DELETE FROM pieces WHERE ${ONE} RETURNING value`, fileId, field, part);
      changes.set(field + part, { field, first: part * PIECE_ENTRIES, before });
    }
  }
  for (const field of Object.keys(pieces) as Field[])
    for (const [part, { hash, value }] of pieces[field]!.entries()) {
      if (kept.has(field + part)) continue;
      db.run('INSERT INTO pieces VALUES (?, ?, ?, ?, ?)', fileId, field, part, hash, value);
      changes.set(field + part, { ...changes.get(field + part), field, first: part * PIECE_ENTRIES, after: value });
    }
  return [...changes.values()].sort((a, b) => a.first - b.first);
}
