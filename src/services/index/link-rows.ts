import { cached } from '../../core/collections.js';
import { resolveLink } from '../../core/markdown/links/resolve.js';
import type { Database } from '../system/index.js';
import type { FileRef } from './reads/reads.js';
import type { RelationReads } from './reads/relations.js';
import type { LinkRow } from './record.js';

type StoredLink = Record<'source_id' | 'position', number> &
  Record<'name' | 'target' | 'path', string> & { target_id: number | null };

const NAMED = `SELECT source_id, position, links.name, target, target_id, files.path
  FROM json_each(?) CROSS JOIN links ON links.name = value JOIN files ON files.id = source_id`;

/** For more links than this, one query for all their names is quicker than one for each. */
const MANY_LINKS = 20;

const STORED = `SELECT name, target, subpath, display, embed, property, start, end, line, target_id
  FROM links WHERE source_id = ? AND position >= ? ORDER BY position`;

/** Writes links with the files that they lead to. Use one for each transaction, and `relink` once its files are written. */
export class LinkRows {
  /** For each name, the ids of the files that have it, by path. */
  private readonly candidates = new Map<string, Map<string, number>>();
  private readonly titled = new Map<string, number | null>();
  /** By file, where the targets of its former links led. */
  private readonly former = new Map<number, Map<string, number | null>>();
  private changedNames: ReadonlySet<string> = new Set();

  constructor(
    private readonly db: Database,
    private readonly relations: RelationReads,
  ) {}

  /** Takes out a file's links from the first that differs, and returns its position. The first `known` are the same. */
  keep(id: number, links: readonly LinkRow[], known: number): number {
    let kept = known;
    if (links.length - known > MANY_LINKS) {
      const stored = this.db.statement(STORED).raw().all(id, known) as [...LinkRow, number | null][];
      while (links[kept]?.every((value, column) => value === stored[kept - known]?.[column])) kept++;
      this.former.set(id, new Map(stored.slice(kept - known).map((row) => [row[1], row[9]])));
    }
    this.db.run('DELETE FROM links WHERE source_id = ? AND position >= ?', id, kept);
    return kept;
  }

  /** Resolves again the links to these names, after a file with such a name has come or gone. */
  relink(names: ReadonlySet<string>): void {
    this.changedNames = names;
    if (names.size === 0) return;
    const links = this.db.all<StoredLink>(NAMED, JSON.stringify([...names]));
    for (const { source_id: source, position, name, target, target_id: before, path } of links) {
      const now = this.resolve(name, target, path);
      if (now !== before)
        this.db.run('UPDATE links SET target_id = ? WHERE source_id = ? AND position = ?', now, source, position);
    }
  }

  /** The links before position `first` are there already. */
  insert(id: number, path: string, links: readonly LinkRow[], first: number): void {
    const insert = this.db.statement('INSERT INTO links VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
    const former = this.former.get(id);
    if (!former && links.length - first > MANY_LINKS) this.loadCandidates(links.slice(first).map(([name]) => name));
    for (let position = first; position < links.length; position++) {
      const link = links[position]!;
      const known = link[1] === '' ? id : former && !this.changedNames.has(link[0]) ? former.get(link[1]) : undefined;
      insert.run(id, position, known === undefined ? this.resolve(link[0], link[1], path) : known, ...link);
    }
  }

  private loadCandidates(names: string[]): void {
    const unknown = [...new Set(names)].filter((name) => !this.candidates.has(name));
    for (const name of unknown) this.candidates.set(name, new Map());
    const sql = 'SELECT f.id, f.path, f.name FROM json_each(?) CROSS JOIN files f ON f.name = value';
    for (const { id, path, name } of this.db.all<FileRef & { name: string }>(sql, JSON.stringify(unknown)))
      this.candidates.get(name)?.set(path, id);
  }

  private resolve(name: string, target: string, source: string): number | null {
    let named = this.candidates.get(name);
    if (!named) {
      named = new Map(
        this.db.all<FileRef>('SELECT id, path FROM files WHERE name = ?', name).map(({ id, path }) => [path, id]),
      );
      this.candidates.set(name, named);
    }
    const id = named.size === 0 ? undefined : named.get(resolveLink(target, source, [...named.keys()]) ?? '');
    return id ?? cached(this.titled, target, () => this.relations.byTitleOrPermalink(target)?.id ?? null);
  }
}
