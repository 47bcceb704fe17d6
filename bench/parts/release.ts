// PALACE_BENCH_RELEASE names the `dist/palace.js` of another version, which is built in a checkout of its own.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, PROGRAM, Skip, connect, medians } from '../bench.js';
import { FURTHER_QUERIES, HUB_QUERIES } from '../queries.js';
import { each, hybridRecall } from '../recall/sets.js';
import { LOCAL } from '../vectors/embedded.js';

const ROUNDS = 3;

/** One version of Palace. It has a cache of its own, so that it shares no model process with the other. */
function versionOf(bench: Bench, name: string, program: string) {
  const cache = join(bench.cache, 'versions', name);
  const environment = (vault: string, extra = {}) => bench.environment(vault, { XDG_CACHE_HOME: cache, ...extra });
  const index = (vault: string, extra?: Record<string, string>): void =>
    void execFileSync(process.execPath, [program, 'index'], { env: environment(vault, extra), stdio: 'pipe' });
  const hub = join(cache, 'hub');
  if (!existsSync(hub)) cpSync(bench.unpack('hub'), hub, { recursive: true });
  index(hub, LOCAL);
  // Indexed by words beforehand, so that only the embedding is timed.
  const manuals = Array.from({ length: ROUNDS }, () => join(bench.unpack('help'), 'en'));
  for (const manual of manuals) index(manual);
  return {
    embed: (round: number) => index(manuals[round]!, LOCAL),
    serve: () => connect(process.execPath, [program, 'serve'], environment(hub, LOCAL)),
  };
}

/** This version beside another, in turns: a first embedding, and a warm hybrid recall. */
export default async function release(bench: Bench): Promise<void> {
  const other = process.env.PALACE_BENCH_RELEASE;
  if (!other) throw new Skip('set PALACE_BENCH_RELEASE to the dist/palace.js of the version to compare with');
  const versions = [versionOf(bench, 'this', PROGRAM), versionOf(bench, 'other', other)];
  const embedding = await medians(ROUNDS, { now: versions[0]!.embed, before: versions[1]!.embed });

  const servers = await each(versions, ({ serve }) => serve());
  const ask = (at: number, query?: string) => hybridRecall(servers[at]!, { query });
  try {
    await medians(HUB_QUERIES.length, {
      now: (at) => ask(0, HUB_QUERIES[at]),
      before: (at) => ask(1, HUB_QUERIES[at]),
    });
    const recall = await medians(FURTHER_QUERIES.length, {
      now: (at) => ask(0, FURTHER_QUERIES[at]),
      before: (at) => ask(1, FURTHER_QUERIES[at]),
    });
    const rows = Object.entries({ 'embedding the English manual': embedding, 'a hybrid recall on the Hub': recall });
    bench.table(
      'Beside another version',
      ['Measure', 'This, ms', 'The other, ms', 'Ratio'],
      rows.map(([name, { now, before }]) => [name, now, before, now / before]),
    );
  } finally {
    await each(servers, (server) => server.stop());
  }
}
