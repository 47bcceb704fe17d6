import { spread } from '../../../core/collections.js';
import { contentHash } from '../../../core/hash.js';
import type { Database } from '../../system/index.js';
import type { ComparisonNeeds } from '../connections/comparison.js';
import { mapDatabase, readMeta, writeMeta } from '../notes/map-database.js';
import { placeOf } from './placement.js';
import type { ThemeBuilder } from './theme-builder.js';
import { looseUnder } from './theme-keys.js';
import type { Theme, ThemeTree } from './theme-tree.js';

/** All is drawn anew once this share of the notes has come, gone or been rewritten, or this many come at once. */
const MOST_CHANGED = 0.3;
const MOST_ARRIVALS = 1000;
const MOST_RECONSIDERED = 40;
const BATCH = 1000;
const RETIRED_KEPT = 5000;

interface Change {
  path: string;
  rewritten: number;
  /** Null for a note that has gone. */
  hash: string | null;
  /** Its theme and hash so far; null for a new note. */
  theme: string | null;
  was: string | null;
}

interface Trees {
  tree: () => ThemeTree;
  /** Tells every process that the themes have changed, and reads them again. */
  touch: () => ThemeTree;
}

/** Keeps the themes in step with the notes. Its caller holds the map's lock. */
export class ThemeUpdater {
  private readonly db: Database;

  constructor(
    private readonly vault: ComparisonNeeds,
    private readonly builder: ThemeBuilder,
    private readonly trees: Trees,
  ) {
    this.db = mapDatabase(vault);
  }

  /** Places each note that has changed; with `anew`, or after many changes, draws all themes again. */
  async catchUp(anew: boolean): Promise<void> {
    const { db } = this;
    const changes = db.all<Change>(`SELECT path, rewritten, s.hash, m.theme, m.hash AS was
      FROM unplaced LEFT JOIN sketches s USING (path) LEFT JOIN members m USING (path) ORDER BY path`);
    const movedFrom = new Map(
      changes.flatMap(({ hash, was, theme }) => (hash === null && was !== null ? [[was, theme] as const] : [])),
    );
    const moves = changes.filter((change) => change.theme === null && movedFrom.has(change.hash ?? ''));
    for (const move of moves) Object.assign(move, { theme: movedFrom.get(move.hash ?? ''), rewritten: 0 });
    const arrivals = changes.filter(({ hash, theme, rewritten }) => hash !== null && (theme === null || rewritten));
    const drift = (readMeta<number>(db, 'drift') ?? 0) + arrivals.length + Math.max(0, movedFrom.size - moves.length);
    if (anew || arrivals.length > MOST_ARRIVALS || drift > (readMeta<number>(db, 'drawn') ?? -1) * MOST_CHANGED)
      return db.inBulk(() => this.redraw(changes, anew));

    const before = this.trees.tree();
    const homes = new Map(arrivals.map(({ path }): [string, string | undefined] => [path, undefined]));
    const homeOf = (path: string): Theme | undefined =>
      homes.has(path) ? before.all.get(homes.get(path) ?? '') : before.holding(path);
    const loose = new Set<string>();
    for (const change of arrivals) {
      const note = this.vault.index.file(change.path);
      const place = note ? await placeOf(this.vault, before, note, homeOf) : { loose: true };
      change.theme = place.loose ? looseUnder(db, place.theme?.key ?? '') : (place.theme?.key ?? '');
      if (place.loose || place.theme?.kind === 'loose') loose.add(change.theme);
      else homes.set(change.path, change.theme);
    }
    const changed = new Set(changes.map(({ path }) => path));
    const gone = new Set(changes.filter(({ hash }) => hash === null).map(({ path }) => path));
    const outdated = [...before.all.values()].filter(
      ({ witnesses, examples }) =>
        witnesses.some((path) => changed.has(path)) || examples.some((path) => gone.has(path)),
    );
    db.transaction(() => {
      this.record(changes);
      writeMeta(db, 'drift', drift);
      writeMeta(db, 'outdated', [
        ...(readMeta<string[]>(db, 'outdated') ?? []),
        ...outdated.map(({ key }) => key),
        ...loose,
      ]);
    });
    let tree = this.trees.touch();
    for (const theme of [...loose].flatMap((key) => tree.all.get(key) ?? [])) {
      if (theme.noteCount >= 4 && theme.children.length === 0) await this.promote(tree, theme);
    }
    tree = this.trees.touch();
    for (const key of new Set(readMeta<string[]>(db, 'outdated')))
      if (tree.all.has(key)) await this.builder.redescribe(tree, tree.all.get(key)!);
    tree = this.trees.touch();
    db.transaction(() => {
      for (const theme of before.all.values())
        if (tree.all.get(theme.key)?.id !== theme.id) this.retire(theme, tree.paths(theme.key));
      db.run(
        'DELETE FROM themes WHERE key NOT IN (SELECT value FROM json_each(?))',
        JSON.stringify([...tree.all.keys()]),
      );
      writeMeta(db, 'outdated', []);
    });
  }

  /** A few notes on one subject can be split by chance, so those left behind get a second look at the new themes. */
  private async promote(before: ThemeTree, loose: Theme): Promise<void> {
    await this.builder.promote(before, loose);
    const tree = this.trees.touch();
    const left = tree.paths(loose.key);
    if (left.length === loose.noteCount) return;
    for (const note of this.vault.index.lookup.byPaths(left.slice(0, MOST_RECONSIDERED))) {
      const { theme } = await placeOf(this.vault, tree, note, (path) => tree.holding(path));
      if (theme && !before.all.has(theme.key))
        this.db.run('UPDATE members SET theme = ? WHERE path = ?', theme.key, note.path);
    }
  }

  private async redraw(changes: Change[], keepsNames: boolean): Promise<void> {
    const { db } = this;
    const [before, byMeaning] = [this.trees.tree(), await this.vault.compactVectors.areReady()];
    // When only the vectors are new, the notes say what they said, and the names that the user has seen are still true.
    const named = keepsNames ? before.top.filter(({ kind }) => kind !== 'loose') : [];
    const earlier = named.map(({ title, folder, key }) => ({ title, folder, paths: new Set(before.paths(key)) }));
    db.transaction(() => {
      for (const theme of before.all.values()) this.retire(theme, before.paths(theme.key));
      db.connection.exec(
        "DELETE FROM themes; DELETE FROM meta WHERE key IN ('drawn', 'drift', 'outdated'); UPDATE members SET theme = ''",
      );
      writeMeta(db, 'by_meaning', byMeaning);
    });
    // Until `drawn` is written again, whoever comes next starts over, so this needs no single transaction.
    while (changes.length > 0) {
      db.transaction(() => this.record(changes.splice(-BATCH).map((change) => ({ ...change, theme: '' }))));
      await this.builder.pause();
    }
    await this.builder.divide(this.trees.touch(), undefined, earlier);
    writeMeta(db, 'drawn', this.vault.noteTerms.total);
  }

  /** A note that has changed again meanwhile stays in the queue. */
  private record(changes: readonly Change[]): void {
    const files = this.vault.index.lookup.byPaths(changes.map(({ path }) => path));
    const sizes = new Map(files.map(({ path, tokens }) => [path, tokens]));
    for (const { path, hash, theme } of changes) {
      const tokens = sizes.get(path) ?? 0;
      if (hash === null) this.db.run('DELETE FROM members WHERE path = ?', path);
      else this.db.run('INSERT OR REPLACE INTO members VALUES (?, ?, ?, ?)', path, theme ?? '', hash, tokens);
      const sql = 'DELETE FROM unplaced WHERE path = :path AND (SELECT hash FROM sketches WHERE path = :path) IS :hash';
      this.db.run(sql, { path, hash });
    }
  }

  private retire({ id, examples }: Theme, paths: readonly string[]): void {
    const { lastInsertRowid } = this.db.run(
      'INSERT OR REPLACE INTO retired VALUES (?, ?)',
      contentHash(id),
      JSON.stringify([...examples.slice(0, 3), ...spread(paths, 8)]),
    );
    this.db.run('DELETE FROM retired WHERE rowid <= ?', Number(lastInsertRowid) - RETIRED_KEPT);
  }
}
