import { fold, nameKey } from '../../../core/paths.js';
import type { NoteFilter } from '../model/filter.js';
import { type FileRef, Reads } from './reads.js';

export type Direction = 'incoming' | 'outgoing';

/** A link as it is written, with the file that it leads to, if any. */
export interface IndexedLink {
  target: string;
  subpath: string | null;
  display: string | null;
  embed: 0 | 1;
  start: number;
  targetId: number | null;
  resolved: string | null;
}

/** A file at the other end of a link, with the place of the first such link in its source. */
export interface LinkedFile extends FileRef {
  sourceId: number;
  start: number;
  end: number;
  line: number;
}

const STEP = {
  incoming: { far: 'source_id', near: 'target_id', order: 'f.key' },
  outgoing: { far: 'target_id', near: 'source_id', order: 'min(position)' },
};
const NO_INCOMING = 'NOT EXISTS (SELECT 1 FROM links WHERE target_id = f.id AND source_id != f.id)';
const NO_OUTGOING = `NOT EXISTS (SELECT 1 FROM links JOIN files t ON t.id = target_id
  WHERE source_id = f.id AND target_id != f.id AND t.kind != 'attachment')`;
const ORPHANS = { no_incoming: NO_INCOMING, no_outgoing: NO_OUTGOING, isolated: `${NO_INCOMING} AND ${NO_OUTGOING}` };

/** The links between files. A file is given by its id. */
export class LinkReads extends Reads {
  /** A file's links, in the order of its text. */
  from(id: number): IndexedLink[] {
    const sql = `SELECT target, subpath, display, embed, start, target_id AS targetId, path AS resolved
      FROM links LEFT JOIN files ON id = target_id WHERE source_id = ? ORDER BY position`;
    return this.db.all(sql, id);
  }

  /** The files that link to one, by path. A note that links to itself is among them. */
  backlinks(id: number): FileRef[] {
    const sql =
      'SELECT id, path FROM files WHERE id IN (SELECT source_id FROM links WHERE target_id = ?) ORDER BY +key';
    return this.db.all(sql, id);
  }

  /** The files one link away: incoming ones by path, outgoing ones in the order of the text. */
  linked(id: number, direction: Direction): LinkedFile[] {
    const { far, near, order } = STEP[direction];
    const sql = `SELECT f.id, f.path, source_id AS sourceId, start, end, line, min(position)
      FROM links JOIN files f ON f.id = ${far} WHERE ${near} = ? GROUP BY f.id ORDER BY ${order}`;
    return this.db.all(sql, id);
  }

  /** The ids of those notes, in the order of `linked`. */
  noteIds(id: number, direction: Direction): number[] {
    const { far, near, order } = STEP[direction];
    const sql = `SELECT f.id FROM links JOIN files f ON f.id = ${far}
      WHERE ${near} = ? AND source_id != target_id AND f.kind = 'note' GROUP BY f.id ORDER BY ${order}`;
    return this.db.column(sql, id);
  }

  /** For each of these files, the ids of the other files that link to it, and of those that it links to. */
  around(ids: readonly number[]): Record<Direction, number[]>[] {
    const ends = ({ far, near }: (typeof STEP)[Direction]): string =>
      `json((SELECT json_group_array(${far}) FROM links WHERE ${near} = value AND source_id != target_id))`;
    const sql = `SELECT json_array(${ends(STEP.incoming)}, ${ends(STEP.outgoing)}) FROM json_each(?)`;
    return this.db.column<string>(sql, JSON.stringify(ids)).map((row) => {
      const [incoming, outgoing] = JSON.parse(row) as number[][];
      return { incoming: [...new Set(incoming)], outgoing: [...new Set(outgoing)] };
    });
  }

  /** The links from other files to a heading or block of this one, by path. */
  toParts(id: number): (FileRef & { subpath: string })[] {
    const sql = `SELECT DISTINCT id, path, subpath FROM links JOIN files ON id = source_id
      WHERE target_id = ? AND subpath IS NOT NULL AND source_id != target_id ORDER BY path`;
    return this.db.all(sql, id);
  }

  /** The paths of the files with a link to the name of any of these paths or targets, wherever that link leads. */
  sourcesNaming(targets: Iterable<string>, { withSubpath = false } = {}): string[] {
    const sql = `SELECT DISTINCT path FROM links JOIN files ON id = source_id
      WHERE links.name IN (SELECT value FROM json_each(?)) ${withSubpath ? 'AND subpath IS NOT NULL' : ''}`;
    return this.db.column(sql, JSON.stringify([...targets].map(nameKey)));
  }

  /** The same for every name that starts so. */
  sourcesNamingStart(start: string): string[] {
    const sql = 'SELECT DISTINCT path FROM links JOIN files ON id = source_id WHERE links.name >= ? AND links.name < ?';
    return this.db.column(sql, fold(start), `${fold(start)}\u{10FFFF}`);
  }

  /** The targets, as written, of a file's links that lead nowhere. */
  unresolved(id: number): string[] {
    const sql =
      'SELECT target FROM links WHERE source_id = ? AND target_id IS NULL GROUP BY lower(target) ORDER BY min(position)';
    return this.db.column(sql, id);
  }

  /** Each pair of files with a link from one to the other. */
  pairs(): { source: number; target: number }[] {
    return this.db.all(
      'SELECT DISTINCT source_id AS source, target_id AS target FROM links WHERE source_id != target_id',
    );
  }

  /** The same one at a time, and once for each link. Do not write to the index before the last one is read. */
  eachPair(): Iterable<{ source: number; target: number }> {
    return this.db.each('SELECT source_id AS source, target_id AS target FROM links WHERE source_id != target_id');
  }

  orphans(kind: keyof typeof ORPHANS, filter: NoteFilter = {}): { path: string }[] {
    return this.filtered(
      filter,
      (where) => `SELECT path FROM files f WHERE ${where} AND ${ORPHANS[kind]} ORDER BY key`,
    );
  }

  /** The files that the most other files link to. */
  mostLinked(filter: NoteFilter, limit: number): { path: string; backlinks: number }[] {
    const sql = (where: string) => `SELECT path, count(DISTINCT source_id) AS backlinks
      FROM links JOIN files f ON f.id = target_id
      WHERE source_id != target_id AND ${where} GROUP BY f.id ORDER BY backlinks DESC, key LIMIT ?`;
    return this.filtered(filter, sql, limit);
  }
}
