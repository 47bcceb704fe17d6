import { PalaceError } from '../../../core/errors.js';
import { fold, nameKey } from '../../../core/paths.js';
import type { Where } from '../model/filter.js';
import type { Selection } from '../model/selection.js';
import { Reads } from './reads.js';

/** SQLite refuses expressions more than 1,000 deep. */
const MAX_TERMS = 400;

const WITH_TASKS = 'f.id IN (SELECT file_id FROM text_rows INDEXED BY texts_tasks WHERE tasks > 0)';

export class SelectionReads extends Reads {
  /** The files of any kind in a query's selection, by path. `idOf` gives the file that a link means. */
  ids(selection: Selection, withTasks: boolean, idOf: (target: string, from: string) => number | undefined): number[] {
    const values: Where['values'] = [];
    let terms = 0;
    const bind = (sql: string, ...bound: Where['values']): string => (values.push(...bound), sql);
    const condition = (part: Selection): string => {
      if (++terms > MAX_TERMS)
        throw new PalaceError(
          'limit_exceeded',
          `A query may name at most ${MAX_TERMS} sources. Use fewer, such as a parent tag.`,
        );
      switch (part.kind) {
        case 'all':
          return '1';
        case 'not':
          return `NOT (${condition(part.of)})`;
        case 'and': {
          const narrowing = part.of.filter(({ kind }) => kind !== 'all');
          return `(${narrowing.map(condition).join(' AND ') || '1'})`;
        }
        case 'or':
          return `(${part.of.map(condition).join(' OR ') || '0'})`;
        case 'tag': {
          const key = fold(part.tag);
          return bind(
            'f.id IN (SELECT file_id FROM tags WHERE key = ? OR (key > ? AND key < ?))',
            key,
            `${key}/`,
            `${key}0`,
          );
        }
        case 'folder': {
          const key = fold(part.path).replace(/^\/+|\/+$/g, '');
          if (key === '') return '1';
          const below = ['(f.key > ? AND f.key < ?)', `${key}/`, `${key}0`] as const;
          const isFolder = !part.orFile || this.db.get(`SELECT 1 FROM files f WHERE ${below[0]}`, below[1], below[2]);
          return isFolder ? bind(...below) : bind('f.key IN (?, ?)', key, `${key}.md`);
        }
        default: {
          const id = idOf(part.target, part.from) ?? null;
          if (part.kind === 'linked-from')
            return bind('f.id IN (SELECT target_id FROM links WHERE source_id = ? AND target_id IS NOT NULL)', id);
          if (id !== null) return bind('f.id IN (SELECT source_id FROM links WHERE target_id = ?)', id);
          return bind(
            'f.id IN (SELECT source_id FROM links WHERE name = ? AND target_id IS NULL)',
            nameKey(part.target),
          );
        }
      }
    };
    // A folder is a stretch of files_key, which then answers alone and in order. For other selections, the plus keeps
    // SQLite from walking the whole of that index for the sake of the order.
    const isStretch = !withTasks && (selection.kind === 'all' || selection.kind === 'folder');
    const where = `${withTasks ? WITH_TASKS : '1'} AND ${condition(selection)}`;
    const sql = `SELECT f.id FROM files f WHERE ${where} ORDER BY ${isStretch ? 'f.key' : '+f.key, f.path'}`;
    return this.db.column(sql, ...values);
  }
}
