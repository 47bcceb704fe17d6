import type { CompleteResult } from '@modelcontextprotocol/sdk/types.js';
import { fold, folderOf } from '../../core/paths.js';
import type { Vault } from '../../services/vault/vault.js';

/** The protocol allows no more. */
const MOST_VALUES = 100;

const column = (vault: Vault, sql: string, ...values: string[]): string[] =>
  vault.index.db.column<string>(sql, ...values);
const notes = (vault: Vault, typed: string): string[] =>
  column(vault, "SELECT path FROM files WHERE kind = 'note' AND instr(key, ?) ORDER BY key", typed);
const folders = (vault: Vault): string[] => [...new Set(notes(vault, '').map(folderOf))].filter(Boolean);

/** Where the values of an argument come from, by its name in a prompt or in the template. */
const SOURCES: Record<string, (vault: Vault, typed: string) => string[]> = {
  path: notes,
  note: notes,
  folder: folders,
  tag: (vault) => column(vault, 'SELECT tag FROM tags GROUP BY key ORDER BY count(*) DESC, key'),
  project: (vault) =>
    column(
      vault,
      "SELECT DISTINCT properties ->> 'project' AS name FROM files WHERE json_type(properties, '$.project') = 'text' ORDER BY name",
    ).map((name) => name.replace(/^\[\[(?:.*[|/])?(.*)\]\]$/, '$1')),
  date: (vault) => [
    'today',
    'yesterday',
    ...column(vault, 'SELECT DISTINCT date FROM files WHERE date IS NOT NULL ORDER BY date DESC'),
  ],
};

/** The values that hold what has been typed: first those that start with it, then those whose last name does. */
export async function complete(
  name: string,
  value: string,
  aliases: string[],
  open: () => Promise<Vault>,
): Promise<CompleteResult> {
  const typed = fold(value);
  const all = name === 'vault' ? aliases : Object.hasOwn(SOURCES, name) ? SOURCES[name]!(await open(), typed) : [];
  const rank = (each: string): number => (fold(each).startsWith(typed) ? 0 : fold(each).includes(`/${typed}`) ? 1 : 2);
  const values = [...new Set(all)]
    .filter((each) => fold(each).includes(typed))
    .map((each) => ({ each, rank: rank(each) }))
    .sort((a, b) => a.rank - b.rank);
  return {
    completion: {
      values: values.slice(0, MOST_VALUES).map(({ each }) => each),
      total: values.length,
      hasMore: values.length > MOST_VALUES,
    },
  };
}
