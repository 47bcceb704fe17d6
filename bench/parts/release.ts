// PALACE_BENCH_RELEASE names the `dist/palace.js` of another version, which is built in a checkout of its own.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, type Connection, PROGRAM, Skip, connect, medians } from '../bench.js';
import { FURTHER_QUERIES, HUB_QUERIES } from '../queries.js';
import { each, hybridRecall } from '../recall/sets.js';
import { LOCAL } from '../vectors/embedded.js';

const ROUNDS = { index: 7, embedding: 3 };

/** One version of Palace. It has a cache of its own, so that it shares no model process with the other. */
function versionOf(bench: Bench, name: string, program: string) {
  const cache = join(bench.cache, 'versions', name);
  const environment = (vault: string, extra = {}) => bench.environment(vault, { XDG_CACHE_HOME: cache, ...extra });
  const index = (vault: string, extra?: Record<string, string>): void =>
    void execFileSync(process.execPath, [program, 'index'], { env: environment(vault, extra), stdio: 'pipe' });
  const hub = join(cache, 'hub');
  if (!existsSync(hub)) cpSync(bench.unpack('hub'), hub, { recursive: true });
  index(hub, LOCAL);
  const newHubs = Array.from({ length: ROUNDS.index }, () => bench.unpack('hub'));
  // Indexed by words beforehand, so that only the embedding is timed.
  const manuals = Array.from({ length: ROUNDS.embedding }, () => join(bench.unpack('help'), 'en'));
  for (const manual of manuals) index(manual);
  return {
    index: (round: number) => index(newHubs[round]!),
    embed: (round: number) => index(manuals[round]!, LOCAL),
    serve: (extra = {}) => connect(process.execPath, [program, 'serve'], environment(hub, extra)),
  };
}

/** Medians over questions that are new to the two servers, once others have warmed them. It stops them. */
async function recalls(servers: Connection[], ask: (server: Connection, query?: string) => unknown) {
  const inTurns = (queries: readonly string[]) =>
    medians(queries.length, {
      now: (at) => ask(servers[0]!, queries[at]),
      before: (at) => ask(servers[1]!, queries[at]),
    });
  try {
    await inTurns(HUB_QUERIES);
    return await inTurns(FURTHER_QUERIES);
  } finally {
    await each(servers, (server) => server.stop());
  }
}

/** This version beside another, in turns. */
export default async function release(bench: Bench): Promise<void> {
  const other = process.env.PALACE_BENCH_RELEASE;
  if (!other) throw new Skip('set PALACE_BENCH_RELEASE to the dist/palace.js of the version to compare with');
  const [now, before] = [versionOf(bench, 'this', PROGRAM), versionOf(bench, 'other', other)];
  const servers = (extra = {}) => each([now, before], ({ serve }) => serve(extra));
  const rows = {
    'a first index of the Hub': await medians(ROUNDS.index, { now: now.index, before: before.index }),
    'embedding the English manual': await medians(ROUNDS.embedding, { now: now.embed, before: before.embed }),
    'a keyword recall': await recalls(await servers(), (server, query) => server.call('palace_recall', { query })),
    'a hybrid recall': await recalls(await servers(LOCAL), (server, query) => hybridRecall(server, { query })),
  };
  bench.table(
    'Beside another version',
    ['Measure', 'This, ms', 'The other, ms', 'Ratio'],
    Object.entries(rows).map(([name, times]) => [name, times.now, times.before, times.now / times.before]),
  );
}
