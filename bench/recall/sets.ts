import { cpSync, existsSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { RecallResult } from '../../src/services/search/index.js';
import type { Bench, Connection } from '../bench.js';
import { type Lookup, LANGUAGES, prepareLookups } from './help.js';

export const LOCAL_MODEL = { PALACE_EMBED_PROVIDER: 'local' };
/** The ranking was tuned on this many conversations; the others only check it. */
export const TUNED = 3;

export interface HelpVault {
  language: string;
  vault: string;
  descriptions: Lookup[];
  links: Lookup[];
}

export function helpVaults(bench: Bench): HelpVault[] {
  const folder = bench.unpack('help');
  return LANGUAGES.map((language) => ({
    language,
    vault: join(folder, language),
    ...prepareLookups(join(folder, language)),
  }));
}

/** Indexes and embeds a vault. Its vectors are keyed by model and content, so those of the last run are used again. */
export function embed(bench: Bench, vault: string, env = LOCAL_MODEL): void {
  const own = join(vault, '.palace', 'vectors.db');
  const kept = join(
    bench.cache,
    'recall-vectors',
    `${relative(bench.scratch, vault).split(sep).slice(1).join('-')}.db`,
  );
  if (existsSync(kept)) cpSync(kept, own);
  bench.cli(vault, ['index'], env);
  cpSync(own, kept);
}

/** Throws if the answer was made without the model, without some vectors or without its database. */
export async function hybridRecall(server: Connection, input: Record<string, unknown>): Promise<RecallResult> {
  const found = await server.call<RecallResult>('palace_recall', input);
  if (found.pending || found.notices?.some((notice) => /keywords only|PostgreSQL/.test(notice)))
    throw new Error(found.notices?.join(' '));
  return found;
}

/** `work` for each item, one after another. */
export async function each<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}
