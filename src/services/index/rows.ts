import { fold, kindOf, nameKey, noteName } from '../../core/paths.js';
import type { Database } from '../system/index.js';
import { LinkRows } from './link-rows.js';
import { instantOf } from './model/filter.js';
import type { NoteIndex } from './note-index.js';
import { putPieces } from './piece-table.js';
import type { Stamp } from './reads/reads.js';
import { PERMALINK } from './reads/relations.js';
import { type Content, factColumns } from './record.js';

export type { Stamp };

export type Reading =
  | { path: string; state: 'gone' }
  | { path: string; state: 'ignored'; stamp: Stamp }
  /** Without `content` for an attachment, or for a note that has a `problem`. */
  | { path: string; state: 'present'; stamp: Stamp; birthtime: number; content?: Content; problem?: string };

const CHANGES_KEPT = 5000;
const FILE_VALUES = `VALUES (${'?, '.repeat(26)}?)`;
/** REPLACE makes SQLite open a statement journal, which is slow, so a new file gets a plain INSERT. */
const [NEW_FILE, KNOWN_FILE] = [`INSERT INTO files ${FILE_VALUES}`, `REPLACE INTO files ${FILE_VALUES}`];

/** Writes readings to the index and mends the links that they affect. Use one for each transaction. */
export class RowWriter {
  private readonly db: Database;
  private readonly links: LinkRows;
  /** Names that a file has gained or lost, so that links to them may now lead elsewhere. */
  private readonly names = new Set<string>();
  private readonly added: { id: number; path: string; content: Content; keptLinks: number }[] = [];
  private readonly terms: { id: number; before?: string; after?: string; first?: number }[] = [];

  constructor(private readonly index: NoteIndex) {
    this.db = index.db;
    this.links = new LinkRows(index.db, index.relations);
  }

  write(readings: readonly Reading[]): void {
    for (const reading of new Map(readings.map((each) => [each.path, each])).values()) this.writeOne(reading);
    const { links } = this;
    links.relink(this.names);
    for (const { id, path, content, keptLinks } of this.added) links.insert(id, path, content.links, keptLinks);
    // Last, because FTS5 flushes its buffer whenever a statement above opens a statement journal.
    for (const { id, before, after, first } of this.terms.sort((a, b) => a.id - b.id))
      this.index.terms.replace(id, before, after, first);
    this.db.run('DELETE FROM changes WHERE seq <= (SELECT max(seq) FROM changes) - ?', CHANGES_KEPT);
  }

  private writeOne(reading: Reading): void {
    const { db } = this;
    const { path } = reading;
    const old = db.get<{ id: number; hash: string | null }>('SELECT id, hash FROM files WHERE path = ?', path);
    const content = reading.state === 'present' ? reading.content : undefined;
    const sameContent = content !== undefined && old?.hash === content.hash;
    const sameLinks = content?.sameLinks && content.sameLinks.hash === old?.hash ? content.sameLinks.count : 0;
    let keptLinks = 0;
    if (old?.hash && !sameContent) {
      this.removeContent(old.id);
      // A file that is read anew on request keeps nothing.
      keptLinks = this.links.keep(old.id, content && old.hash !== 'stale' ? content.links : [], sameLinks);
    }
    if (!old) db.run('DELETE FROM ignored WHERE path = ?', path);
    if (reading.state === 'ignored')
      db.run(
        'INSERT INTO ignored VALUES (?, ?, ?, ?)',
        path,
        reading.stamp.size,
        reading.stamp.mtime,
        reading.stamp.ctime,
      );

    const id = reading.state === 'present' ? this.putFile(old?.id ?? null, reading) : old?.id;
    if (id === undefined) return;
    if (reading.state !== 'present') db.run('DELETE FROM files WHERE id = ?', id);
    if (!old || reading.state !== 'present') this.names.add(nameKey(path));
    if (!sameContent) {
      if (content) this.putContent(id, path, content, keptLinks);
      this.putPassages(id, content, Boolean(old?.hash));
    }
    db.run('INSERT INTO changes (file_id, path) VALUES (?, ?)', id, path);
  }

  private putFile(
    id: number | null,
    { path, stamp, birthtime, content, problem }: Extract<Reading, { state: 'present' }>,
  ): number {
    const facts = content?.facts ?? factColumns({ title: noteName(path) });
    const [created, modified, date] = [instantOf(facts[7]), instantOf(facts[8]) ?? stamp.mtime, instantOf(facts[9])];
    const born = Math.min(birthtime || stamp.mtime, stamp.mtime);
    const { lastInsertRowid } = this.db
      .statement(id === null ? NEW_FILE : KNOWN_FILE)
      .run(
        [id, path, fold(path), nameKey(path), kindOf(path), stamp.size, stamp.mtime, stamp.ctime, born],
        [content?.hash ?? null, ...facts, created ?? born, modified, date ?? modified],
        [content?.lines ?? 0, content?.tokens ?? 0, problem ?? content?.problem ?? null, content?.properties ?? '{}'],
      );
    return Number(lastInsertRowid);
  }

  private putContent(id: number, path: string, content: Content, keptLinks: number): void {
    const { db } = this;
    db.run('INSERT INTO text_rows VALUES (?, ?, ?, ?, ?, ?, ?)', id, ...content.text, content.pieces ? 1 : 0);
    let position = 0;
    for (const alias of content.aliases)
      db.run('INSERT OR IGNORE INTO aliases VALUES (?, ?, ?, ?, ?)', id, ...alias, position++);
    if (content.aliases[0]?.[2] === PERMALINK) this.noteNamesOf(id);
    position = 0;
    for (const tag of content.tags)
      db.run('INSERT OR IGNORE INTO tags VALUES (?, ?, ?, ?)', id, fold(tag), tag, position++);
    this.added.push({ id, path, content, keptLinks });
  }

  /** With the pieces of a large note, which hold its text too. */
  private putPassages(id: number, content: Content | undefined, hadContent: boolean): void {
    const { passages } = this.index;
    const [rows, pieces] = [content?.passages, content?.pieces];
    if (rows && pieces && passages.canMend(id, rows)) {
      const changes = putPieces(this.db, id, pieces);
      passages.mend(id, rows, changes);
      for (const change of changes) if (change.field === 'terms') this.terms.push({ id, ...change });
      return;
    }
    const taken = hadContent ? passages.take(id) : undefined;
    if (hadContent || pieces) putPieces(this.db, id, pieces ?? {});
    passages.put(id, rows, taken);
    const after = pieces?.terms?.map(({ value }) => value).join('\n') ?? rows?.terms;
    this.terms.push({ id, before: taken?.terms, after });
  }

  private noteNamesOf(id: number): void {
    for (const name of this.index.relations.linkableNames(id)) this.names.add(nameKey(name));
  }

  private removeContent(id: number): void {
    this.noteNamesOf(id);
    for (const table of ['text_rows', 'aliases', 'tags']) this.db.run(`DELETE FROM ${table} WHERE file_id = ?`, id);
  }
}
