import type { FileKind } from '../../core/paths.js';
import type { Range } from '../../core/splice.js';
import type { Database } from '../system/index.js';

/** A link from one note to another file. */
export interface LinkOut {
  id: number;
  kind: FileKind;
  /** Its label, or else the heading that it names. */
  shown: string | null;
  target: string;
}

/** Of the links in one range, only this many are read. */
const MOST = 30;
const EDGES = 'SELECT json_group_array(start), json_group_array(end) FROM links WHERE source_id = ?';
const WITHIN = `SELECT id, kind, coalesce(display, subpath) AS shown, target FROM links CROSS JOIN files ON id = target_id
  WHERE source_id = ? AND position BETWEEN ? AND ? AND end > ? AND start < ? AND id != source_id LIMIT ${MOST}`;

/** Where each link of a note starts and ends, by position. */
export type LinkEdges = [starts: number[], ends: number[]];

export function linkEdges(db: Database, fileId: number): LinkEdges {
  const lists = db.statement(EDGES).raw().get(fileId) as string[];
  return lists.map((list) => JSON.parse(list) as number[]) as LinkEdges;
}

/** The links that overlap a range. With `edges`, the thousands of others that a long list has are not looked at. */
export function linksWithin(db: Database, fileId: number, { start, end }: Range, edges?: LinkEdges): LinkOut[] {
  const first = edges ? edges[1].findIndex((edge) => edge > start) : 0;
  const last = edges ? edges[0].findLastIndex((edge) => edge < end) : Number.MAX_SAFE_INTEGER;
  return first < 0 || last < first ? [] : db.all<LinkOut>(WITHIN, fileId, first, last, start, end);
}
