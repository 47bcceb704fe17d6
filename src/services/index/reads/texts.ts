import type { InlineField, ListItem } from '../../../core/markdown/types.js';
import type { NoteFilter } from '../model/filter.js';
import { Reads } from './reads.js';
import { UNREAD } from '../model/attachment-states.js';

const BATCH = 300;
/** Each part costs a pass over the text. With more, the caller does better to look for them all at once. */
const MOST_PARTS = 4;

export interface NoteText {
  text: string;
  /** Where the properties end. */
  bodyStart: number;
}

/** The text of notes and canvases, and what the parser found in it. A file is given by its id. */
export class TextReads extends Reads {
  /** With `bodyLength`, the text stops that many characters into the body. */
  of(id: number, bodyLength?: number): NoteText | undefined {
    if (bodyLength === undefined)
      return this.db.get('SELECT text, body_start AS bodyStart FROM texts WHERE file_id = ?', id);
    const sql = 'SELECT substr(text, 1, body_start + ?) AS text, body_start AS bodyStart FROM texts WHERE file_id = ?';
    return this.db.get(sql, bodyLength, id);
  }

  /** Each file's text in turn, in no order. Do not write to the index before the last one is read. */
  each(filter: NoteFilter): Iterable<{ path: string; text: string }> {
    const { sql, values } = this.where(filter);
    return this.db.each(`SELECT path, text FROM files f JOIN texts ON file_id = f.id WHERE ${sql}`, ...values);
  }

  /**
   * The notes and canvases that hold any of these runs of ASCII letters and digits, in any case. Each batch is a query
   * of its own over a few hundred files, so other work may come in between.
   */
  *inBatches(parts: readonly string[]): Generator<{ path: string; text: string }[]> {
    const patterns = parts.length > MOST_PARTS ? ['%'] : parts.map((part) => `%${part}%`);
    const sql = `SELECT path, text FROM texts CROSS JOIN files ON id = file_id WHERE file_id BETWEEN ? AND ?
      AND (${patterns.map(() => 'text LIKE ?').join(' OR ')}) AND kind IN ('note', 'canvas')`;
    const [last = 0] = this.db.column<number>('SELECT coalesce(max(file_id), 0) FROM text_rows');
    for (let first = 1; first <= last; first += BATCH) yield this.db.all(sql, first, first + BATCH - 1, ...patterns);
  }

  /** The documents under `path` that wait to be read, the newest first. */
  unreadDocuments(path?: string): { path: string; size: number }[] {
    const from = `files f INDEXED BY files_unread WHERE hash = '${UNREAD}'`;
    if (!this.db.get(`SELECT 1 FROM ${from}`)) return [];
    return this.filtered(
      { path, kinds: ['attachment'] },
      (where) => `SELECT path, size FROM ${from} AND ${where} ORDER BY mtime DESC`,
    );
  }

  attachmentHashes(): string[] {
    return this.db.column("SELECT hash FROM files WHERE kind = 'attachment' AND hash IS NOT NULL");
  }

  inlineFields(id: number): InlineField[] {
    return JSON.parse(
      this.db.column<string>('SELECT fields FROM texts WHERE file_id = ?', id)[0] ?? '[]',
    ) as InlineField[];
  }

  listItems(id: number): ListItem[] {
    return JSON.parse(this.db.column<string>('SELECT items FROM texts WHERE file_id = ?', id)[0] ?? '[]') as ListItem[];
  }

  /** The list items of each note that has a task, by path. */
  withTasks(filter: NoteFilter): { path: string; items: ListItem[] }[] {
    const sql = (where: string) =>
      `SELECT path, items FROM texts JOIN files f ON id = file_id WHERE tasks > 0 AND ${where} ORDER BY +f.key`;
    const rows = this.filtered<{ path: string; items: string }>(filter, sql);
    return rows.map(({ path, items }) => ({ path, items: JSON.parse(items) as ListItem[] }));
  }

  /** The paths of the files that hold these characters, ignoring the case of ASCII letters. It reads every text. */
  pathsContaining(part: string): string[] {
    const sql = 'SELECT path FROM files JOIN texts ON file_id = id WHERE instr(lower(text), lower(?)) ORDER BY key';
    return this.db.column(sql, part);
  }

  /** The paths of the notes whose text fits any of these SQLite GLOB patterns. It reads every text. */
  notesMatching(globs: readonly string[]): string[] {
    const fits = globs.map(() => 'text GLOB ?').join(' OR ');
    return this.db.column(
      `SELECT path FROM files JOIN texts ON file_id = id WHERE kind = 'note' AND (${fits})`,
      ...globs,
    );
  }
}
