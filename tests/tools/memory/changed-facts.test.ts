import { describe, expect, it } from 'vitest';
import { REAL_MODEL, hasModel } from '../../services/models/real-model.js';
import { type Json, openVault } from '../../support/vault.js';

const hasRealModel = await hasModel();

/** Each call is a day after the one before. */
function memory(files = {}, env = {}) {
  const clock = { at: Date.parse('2026-03-01T09:00:00') };
  const vault = openVault(files, { now: () => new Date(clock.at), env });
  const call = (tool: string, input: object) => (
    (clock.at += 86_400_000),
    vault.call(tool, { project: 'shop', ...input })
  );
  const remember = (text: string, more = {}) => call('palace_remember', { text, ...more });
  const results = async (query: string, more = {}): Promise<Json[]> =>
    (await vault.call('palace_recall', { query, ...more })).results;
  return {
    ...vault,
    clock,
    inShop: call,
    remember,
    results,
    recalled: async (query: string, more = {}) =>
      (await results(query, more)).map(({ path }) => /MEM-\d+/.exec(path)?.[0] ?? path),
    listed: async (more = {}) =>
      (await vault.call('palace_remember', { action: 'list', ...more })).memories.map(({ key }: Json) => key),
    briefing: (more = {}) => vault.text('palace_context', { project: 'shop', ...more }),
  };
}

describe('writing a memory', () => {
  it('names the nearest standing memories with their dates, in all three tools', async () => {
    const { remember, inShop, text } = memory();
    await remember('Bugs are tracked in Jira');
    const older = { key: 'MEM-1', date: '2026-03-02' };
    expect((await remember('Tickets live in Linear')).similar).toMatchObject([{ ...older, relation: 'related' }]);
    expect(
      (await inShop('palace_session_log', { entry: 'Bugs are tracked on paper', kind: 'fact' })).similar[0],
    ).toMatchObject(older);
    expect(
      (await inShop('palace_session_end', { summary: 'Done', decisions: ['Stop tracking bugs in Jira'] })).similar[
        'MEM-4'
      ][0],
    ).toMatchObject(older);
    expect(await text('palace_remember', { text: 'Jira is slow', project: 'shop' })).toContain('action "supersede"');
  });

  it.each([
    ['Copy data from staging to test', 'Copy data from test to staging'],
    ['The driver is written in C', 'The driver is written in C++'],
    ['Ana reports to Ben', 'Ben reports to Ana'],
    ['Die Daten gehen von Berlin nach Wien', 'Die Daten gehen von Wien nach Berlin'],
  ])('does not take "%s" and "%s" for duplicates', async (first, second) => {
    const { remember } = memory();
    await remember(first);
    expect((await remember(second)).similar).toMatchObject([{ key: 'MEM-1', relation: 'contradiction' }]);
  });

  it('replaces by a key or by words, and nothing on a guess', async () => {
    const { remember, listed, error, text, inShop } = memory();
    await remember('Carts are stored in Redis');
    await remember('Sessions are stored in Redis');
    await remember('Lunch is at noon');
    expect(await text('palace_remember', { text: 'We have left it', replaces: 'Redis', project: 'shop' })).toMatch(
      /Nothing was replaced.*MEM-2.*MEM-1/,
    );
    expect(await remember('Carts live in Postgres', { replaces: 'carts in redis' })).toMatchObject({
      superseded: 'MEM-1',
    });
    expect(await remember('Lunch is at one', { replaces: 'MEM-3' })).toMatchObject({ superseded: 'MEM-3' });
    const refused = await error('palace_remember', {
      action: 'supersede',
      text: 'Sessions are stored in cookies',
      project: 'shop',
    });
    expect(refused.details.candidates[0].key).toBe('MEM-2');
    await inShop('palace_session_log', { entry: 'Sessions are cookies', replaces: 'sessions in Redis' });
    await inShop('palace_session_end', { summary: 'Done', decisions: [{ text: 'No lunch', supersedes: 'lunch' }] });
    expect(await listed()).toEqual(['MEM-8', 'MEM-7', 'MEM-5', 'MEM-4']);
    expect(await listed({ action: 'history', key: 'MEM-6' })).toEqual(['MEM-8', 'MEM-6', 'MEM-3']);
  });

  it('replaces the memory on its subject, in its own project only', async () => {
    const { remember, listed } = memory();
    await remember('Use npm', { subject: 'package manager' });
    await remember('Use yarn', { subject: 'package manager', project: 'blog' });
    expect(await remember('Use pnpm', { subject: 'Package Manager' })).toMatchObject({ superseded: 'MEM-1' });
    expect(await listed()).toEqual(['MEM-3', 'MEM-2']);
  });

  it('lets a fact expire after its last day, and the earlier one hold again', async () => {
    const { remember, briefing, clock, listed, results, error } = memory();
    await remember('We meet in the attic', { subject: 'room' });
    await remember('The cellar is ours for now', { subject: 'room', until: '2026-03-10' });
    clock.at = Date.parse('2026-03-10T23:00:00');
    expect(await briefing()).toMatch(/until 2026-03-10.*cellar.*\n.*possibly outdated by MEM-2.*attic/);
    clock.at = Date.parse('2026-03-11T00:30:00');
    expect(await briefing()).not.toMatch(/cellar|outdated/);
    expect([await listed(), await listed({ status: 'expired' }), await listed({ as_of: '2026-03-05' })]).toEqual([
      ['MEM-1'],
      ['MEM-2'],
      ['MEM-2', 'MEM-1'],
    ]);
    expect(await results('cellar')).toMatchObject([{ expired_after: '2026-03-10' }]);
    expect((await error('palace_remember', { text: 'x', until: 'whenever' })).message).toContain('not a date');
  });

  it('is found by its cues and tags', async () => {
    const { remember, recalled, listed, briefing } = memory();
    await remember('Jo cannot eat gluten', { cues: ['choosing a restaurant'], tags: ['#family'] });
    await remember('Parking is free');
    expect([
      await recalled('restaurant'),
      await listed({ text: 'restaurants' }),
      await listed({ tags: 'family' }),
    ]).toEqual([['MEM-1'], ['MEM-1'], ['MEM-1']]);
    expect(await briefing({ task: 'book a restaurant' })).toMatch(/and facts\n.*gluten/);
  });
});

describe('reading when nobody superseded anything', () => {
  it('gives the later first and marks the earlier, until the pair is settled', async () => {
    const { remember, results, recalled, briefing, call, listed } = memory();
    await remember('Bugs are tracked in Jira');
    await remember('Parking is free');
    await remember('Tickets live in Linear');
    expect(await results('where are bugs tracked')).toMatchObject([
      { date: '2026-03-04' },
      { date: '2026-03-02', possibly_outdated_by: 'MEM-3' },
    ]);
    expect(await recalled('where are bugs tracked', { limit: 1 })).toEqual(['MEM-3']);
    expect(await recalled('where are bugs tracked', { as_of: '2026-03-03' })).toEqual(['MEM-1']);
    for (const task of [undefined, 'file bugs'])
      expect(await briefing({ task })).toContain(
        '- 2026-03-04 fact: Tickets live in Linear [MEM-3]\n- 2026-03-02 (possibly outdated by MEM-3) fact: Bugs',
      );
    for (let max_tokens = 60; max_tokens < 160; max_tokens += 10)
      expect(await briefing({ task: 'file bugs', max_tokens })).not.toMatch(/^(?![^]*Linear)[^]*Jira/);
    const pairs = async () => [
      (await call('palace_consolidate')).unsettled,
      (await call('palace_health')).unsettled_memories,
    ];
    expect(await pairs()).toMatchObject([[{ keys: ['MEM-1', 'MEM-3'] }], [{ keys: ['MEM-1', 'MEM-3'] }]]);

    await call('palace_remember', { action: 'keep_both', keys: ['MEM-1', 'MEM-3'] });
    expect(await pairs()).toEqual([[], []]);
    expect(await recalled('where are bugs tracked', { limit: 1 })).toEqual(['MEM-1']);
    expect(await briefing()).not.toContain('outdated');
    expect(await listed()).toHaveLength(3);
  });

  it('gives the latest of a long series first, and loses none from the briefing', async () => {
    const { remember, recalled, briefing } = memory();
    for (let minor = 1; minor <= 12; minor++) await remember(`Production runs release ${100 + minor} of the shop`);
    expect(await recalled('release 101', { limit: 1 })).toEqual(['MEM-12']);
    expect((await briefing()).match(/release \d+/g)).toHaveLength(12);
  });

  it('takes a fact that is said again for the latest', async () => {
    const { remember, recalled } = memory();
    for (const port of [80, 81, 82, 80]) await remember(`The API listens on port ${port}`);
    expect(await recalled('API port 81')).toEqual(['MEM-1', 'MEM-3', 'MEM-2']);
  });

  it('leads from old wording to the successor, ahead of the notes that repeat it', async () => {
    const { remember, inShop, results } = memory();
    await inShop('palace_session_log', { entry: 'Parcels go out with Hermes couriers', kind: 'decision' });
    await inShop('palace_session_end', { summary: 'Agreed that parcels go out with Hermes couriers.' });
    await remember('Deliveries are made by bicycle', { replaces: 'MEM-1' });
    await remember('Customers collect in person', { replaces: 'MEM-2' });
    const [first, ...rest] = await results('Hermes couriers');
    expect(first.path).toContain('MEM-3');
    expect(first.passages[0].text).toBe('Customers collect in person');
    expect(new Set(rest.map((each) => each.status ?? each.repeats_what_was_replaced_by))).toEqual(
      new Set(['MEM-3', 'superseded']),
    );
  });

  it("favours the caller's project, names another, and keeps to one that is given", async () => {
    const { remember, results, recalled, call } = memory();
    await remember('The staging server of this site is called otter');
    await remember('The staging server is heron', { project: 'blog' });
    await call('palace_session_start', { project: 'shop' });
    const found = await results('staging server');
    expect(found.map(({ project, possibly_outdated_by }) => [project, possibly_outdated_by])).toEqual([
      [undefined, undefined],
      ['blog', undefined],
    ]);
    expect(await recalled('staging server', { project: 'blog' })).toEqual(['MEM-2']);
  });

  it.skipIf(!hasRealModel)('goes by meaning where there is a model', async () => {
    const { remember, recalled, briefing } = memory({}, REAL_MODEL);
    await remember('The rent is 950 a month');
    await remember('My sister plays the oboe');
    await remember('I am coeliac', { cues: ['choosing a restaurant'] });
    expect((await remember('Our landlord now charges 1,040')).similar[0].key).toBe('MEM-1');
    expect((await recalled('how high is the rent?')).slice(0, 2)).toEqual(['MEM-4', 'MEM-1']);
    expect(await recalled('pick a place to eat out')).toContain('MEM-3');
    expect((await briefing()).match(/.*outdated.*/g)).toEqual([expect.stringContaining('950')]);
  });
});

describe('notes for people', () => {
  it('have a title, links to the notes that they name, and a Base; the key stays an address', async () => {
    const { remember, read, call, text } = memory({ 'Checkout service.md': 'Takes payments.\n' });
    const { path } = await remember('The Checkout service keeps carts in Postgres. It used Redis.', {
      kind: 'decision',
    });
    expect(path).toBe('memory/episodic/MEM-1 The Checkout service keeps carts in Postgres.md');
    expect(read(path)).toContain('[[Checkout service|Checkout service]]');
    expect((await call('palace_read', { path: 'MEM-1' })).path).toBe(path);
    expect(await text('palace_dataview', { base: 'memory/Memories.base' })).toMatch(/shop[^]*MEM-1.*decision/);
    await call('palace_session_log', { entry: 'Use queues', kind: 'decision', project: 'shop' });
    await remember('No queues', { replaces: 'MEM-2' });
    expect((await call('palace_health')).broken_links).toEqual([]);
  });

  it('of the first release are renamed only on request, links and all', async () => {
    const old = (n: number, more: string, text: string) =>
      `---\ntype: memory\nkey: MEM-${n}\nkind: fact\ncreated: 2026-01-0${n}T09:00:00\n${more}\n---\n${text}\n`;
    const { call, tree, read, listed, recalled } = memory({
      'memory/semantic/MEM-1.md': old(1, 'status: obsolete\nsuperseded_by: "[[MEM-2]]"', 'Tea at four'),
      'memory/semantic/MEM-2.md': old(2, 'status: active\nsupersedes: "[[MEM-1]]"', 'Coffee at five'),
      'Mine.md': 'See [[MEM-2]].\n',
    });
    expect(await call('palace_consolidate', { action: 'apply' })).toMatchObject({ untitled: 2 });
    const before = tree();
    expect(before).toHaveProperty(['memory/semantic/MEM-2.md']);
    await call('palace_consolidate', { action: 'rename' });
    expect(read('Mine.md')).toMatch(/\[\[MEM-2 Coffee at five[|\]]/);
    expect(read('memory/SUMMARY.md').match(/^- /gm)).toHaveLength(1);
    expect((await call('palace_health')).broken_links).toEqual([]);
    expect([await listed({ action: 'history', key: 'MEM-1' }), await recalled('tea')]).toEqual([
      ['MEM-2', 'MEM-1'],
      ['MEM-2', 'MEM-1'],
    ]);
    expect(await call('palace_consolidate', { action: 'apply' })).toMatchObject({ changes: [], untitled: 0 });
    await call('palace_undo');
    expect(tree()).toEqual(before);
  });

  it('that were captured are confirmed or dismissed, singly or all', async () => {
    const captured = (n: number, text: string) => ({
      [`memory/core/MEM-${n} ${text}.md`]: `---\ntype: memory\nkey: MEM-${n}\nstatus: active\ncreated: 2026-01-0${n}\ncaptured: true\nconfirmed: false\n---\n${text}\n`,
    });
    const { call, listed, briefing, recalled, remember, error } = memory({
      ...captured(1, 'Use tabs'),
      ...captured(2, 'Any time'),
      ...captured(3, 'Sign commits'),
    });
    expect((await briefing()).match(/unconfirmed/g)).toHaveLength(3);
    await call('palace_remember', { action: 'dismiss', key: 'MEM-2' });
    expect(await call('palace_remember', { action: 'confirm', key: 'all' })).toMatchObject({
      keys: ['MEM-3', 'MEM-1'],
    });
    expect([await listed(), await listed({ status: 'unconfirmed' }), await recalled('any time')]).toEqual([
      ['MEM-3', 'MEM-1'],
      [],
      [],
    ]);
    const { key } = await remember('Mine');
    expect((await error('palace_remember', { action: 'dismiss', key })).code).toBe('conflict');
  });
});

describe('a memory and a note that answer differently', () => {
  const QUESTION = 'What is the monthly rent of the workshop?';
  const day = (rent: number) => `Talked to the landlord. The monthly rent of the workshop is ${rent} euros.\n`;

  it('gives a later note before the memory, and marks the memory', async () => {
    const { remember, results } = memory({ '2026-03-20.md': day(950) });
    await remember('The monthly rent of the workshop is 900 euros');
    expect(await results(QUESTION, { project: 'shop' })).toMatchObject([
      { path: '2026-03-20.md' },
      { path: expect.stringContaining('MEM-1'), possibly_outdated_by: '2026-03-20.md' },
    ]);
  });

  it('gives a later memory before the note, and marks the note', async () => {
    const { remember, results } = memory({ '2026-01-20.md': day(850) });
    await remember('The monthly rent of the workshop is 900 euros');
    const [first, second] = await results(QUESTION);
    expect([first.path, first.possibly_outdated_by]).toEqual([expect.stringContaining('MEM-1'), undefined]);
    expect(second).toMatchObject({ path: '2026-01-20.md', possibly_outdated_by: first.path });
  });

  it('dates a memory from when it was last said, and marks neither if they agree', async () => {
    const { remember, results, clock } = memory({ '2026-03-20.md': day(950) });
    await remember('The monthly rent of the workshop is 900 euros');
    await remember('The monthly rent of the workshop is 920 euros');
    clock.at += 40 * 86_400_000;
    await remember('The monthly rent of the workshop is 900 euros');
    const [first] = await results(QUESTION);
    expect([first.path, first.possibly_outdated_by]).toEqual([expect.stringContaining('MEM-1'), undefined]);

    const agreeing = memory({ '2026-03-20.md': day(900) });
    await agreeing.remember('The monthly rent of the workshop is 900 euros');
    expect((await agreeing.results(QUESTION)).map((each) => each.possibly_outdated_by)).toEqual([undefined, undefined]);
  });
});
