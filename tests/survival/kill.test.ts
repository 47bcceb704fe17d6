import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { seeded } from '../../bench/scaled-hub.js';
import { rebuiltSnapshot, snapshot } from '../services/index/snapshot.js';
import { temporaryFolder, tree } from '../support/folders.js';
import { openVault } from '../support/vault.js';
import { faultyServer } from './faulty-server.js';

// The long run: PALACE_KILLS=500 npx vitest run tests/survival/kill
const KILLS = Number(process.env.PALACE_KILLS ?? 24);
const NOW = '2026-01-05T12:00:00';

const notes = Object.fromEntries(
  Array.from({ length: 8 }, (_, n) => [
    `Pier/Berth ${n}.md`,
    `---\ntype: berth\n---\nSee [[Berth ${(n + 1) % 8}]], [[Pier/Berth 0]] and Zorvex Winch.\n`,
  ]),
);

/** The tree without times of day, which differ between two runs of one change. */
const state = (root: string) =>
  Object.fromEntries(Object.entries(tree(root)).map(([path, text]) => [path, text.replace(/T\d\d:[\d:.]+/g, 'T')]));

function change(n: number, root: string): [string, Record<string, unknown>] {
  const folder = Object.keys(tree(root)).find((path) => /^Pier\d*$/.test(path));
  const sections = Array.from(
    { length: 8 },
    (_, part) => `## Part ${n}.${part}\n\n${`Line of part ${part}.\n`.repeat(30)}`,
  ).join('\n');
  return (
    [
      [
        'palace_store',
        {
          title: n === 0 ? 'Zorvex Winch' : `Log ${n}`,
          content: 'Uses Berth 3.',
          intent: { technologies: [`Gear${n}`] },
        },
      ],
      ['palace_store', { title: `Manual ${n}`, content: sections }],
      ['palace_move', { path: folder, to: `Pier${n}` }],
      [
        'palace_bulk',
        {
          operations: [1, 2, 3, 4].map((berth) => ({
            tool: 'palace_improve',
            arguments: { path: `Berth ${berth}`, mode: 'frontmatter', frontmatter: { round: n } },
          })),
        },
      ],
    ] as [string, Record<string, unknown>][]
  )[n % 4];
}

/** The tree that the change leaves when nothing goes wrong. */
async function outcome(root: string, tool: string, input: object) {
  const twin = temporaryFolder();
  cpSync(root, twin, { recursive: true, filter: (path) => !path.endsWith('.palace') });
  const opened = openVault(twin, { now: NOW });
  await opened.call(tool, input);
  await opened.close();
  return state(twin);
}

it(
  `leaves each change wholly there or wholly absent when killed at ${KILLS} random points`,
  { timeout: KILLS * 20_000 },
  async () => {
    const random = seeded(Number(process.env.PALACE_SEED ?? 7));
    const root = temporaryFolder(notes);
    const seen = { torn: 0, acknowledged: 0 };
    let allowed = [state(root)];
    for (let n = 0; ; n++) {
      const server = await faultyServer(root, { PALACE_NOW: NOW });
      await server.call('palace_vaults');
      // A temporary file would show here as a difference.
      const before = state(root);
      expect(allowed).toContainEqual(before);
      if (n === KILLS) break;

      const [tool, input] = change(n, root);
      const after = await outcome(root, tool, input);
      expect(after).not.toEqual(before);
      if (input.title === `Manual ${n}`)
        expect(Object.keys(after).length).toBeGreaterThan(Object.keys(before).length + 8);
      // Most kills come at a chosen system call; the rest at a chosen moment, which may be inside SQLite.
      const timed = random() < 0.3;
      if (!timed) server.fail({ after: Math.floor(random() ** 2 * 45), then: 'kill' });
      const gone = new Promise<void>((resolve) => (server.client.onclose = resolve));
      const answer = server.result(tool, input).catch(() => undefined);
      await (timed ? new Promise((resolve) => setTimeout(resolve, random() * 150)) : answer);
      if (server.client.transport) process.kill(server.pid, 'SIGKILL');
      await gone;

      const acknowledged = await answer;
      expect(acknowledged?.isError ?? false).toBe(false);
      allowed = acknowledged ? [after] : [before, after];
      if (acknowledged) seen.acknowledged++;
      if (![before, after].some((whole) => JSON.stringify(whole) === JSON.stringify(state(root)))) seen.torn++;
    }
    process.stdout.write(
      `Of ${KILLS} kills, ${seen.torn} left a change half made, and ${seen.acknowledged} came after the answer.\n`,
    );
    expect(Math.min(seen.torn, seen.acknowledged)).toBeGreaterThan(0);
    expect(await snapshot(openVault(root), ['berth'])).toEqual(await rebuiltSnapshot(root, ['berth']));
  },
);
