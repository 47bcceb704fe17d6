import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/process.js';
import { openVault } from '../support/vault.js';
import { CALLS, HOSTILE_NOTES } from './hostile-notes.js';

// The heap is capped here, and the test's time-out ends a hang. `npm run bench -- limits` shows that time grows linearly.
const capped = (root: string) => startServer(root, { PALACE_OUTPUT: 'markdown' }, ['--max-old-space-size=512']);

it.each(Object.keys(HOSTILE_NOTES))(
  'indexes, reads and edits %s within a capped heap, with short results',
  async (name) => {
    const { result, stop } = await capped(temporaryFolder({ 'Big.md': HOSTILE_NOTES[name](1), 'Small.md': 'harbour' }));
    await result('palace_vaults');
    for (const [tool, input] of CALLS) {
      const { isError, text } = await result(tool, input);
      expect({ tool, error: isError && text, short: text.length < 25_000 }).toEqual({
        tool,
        error: false,
        short: true,
      });
    }
    expect((await result('palace_recall', { query: 'harbour' })).text).toContain('Small.md');
    await stop();
  },
);

it('skips and names a note past the limit, and writes none', async () => {
  const past = 'tide '.repeat(2 ** 21 + 1);
  const { result } = await capped(temporaryFolder({ 'Big.md': past }));
  expect((await result('palace_health')).text).toMatch(/Big\.md.*limits\.note_bytes/);
  for (const [tool, input] of [
    ['palace_read', { path: 'Big' }],
    ['palace_write', { path: 'New', content: past }],
    ['palace_store', { title: 'New', content: past }],
  ] as const) {
    expect(await result(tool, input)).toMatchObject({
      isError: true,
      text: expect.stringContaining('limits.note_bytes'),
    });
  }
});

it('takes a note of exactly the limit, and not a byte more', async () => {
  const full = `needle ${'é'.repeat(46)}.`;
  const { call, error, read } = openVault(
    { 'At.md': full, 'Past.md': `${full}.` },
    { set: { 'limits.note_bytes': 100 } },
  );
  expect((await call('palace_grep', { pattern: 'needle' })).matches).toMatchObject([{ path: 'At.md' }]);
  await call('palace_write', { path: 'New', content: full });
  expect((await error('palace_write', { path: 'New', content: `${full}.`, on_conflict: 'overwrite' })).code).toBe(
    'limit_exceeded',
  );
  expect([(await error('palace_read', { path: 'Past' })).code, read('New.md')]).toEqual(['limit_exceeded', full]);
});

it.each(['deep nesting', 'a YAML alias bomb'])(
  'names a note with %s, and leaves its properties as they are',
  async (name) => {
    const note = HOSTILE_NOTES[name](name === 'deep nesting' ? 0.01 : 1);
    const { text, error, read } = openVault({ 'Big.md': note });
    expect(await text('palace_health')).toMatch(/Big\.md.*(nest|alias)/i);
    expect((await error('palace_improve', { path: 'Big', mode: 'frontmatter', frontmatter: { b: 1 } })).code).toBe(
      'invalid_yaml',
    );
    expect(read('Big.md')).toBe(note);
  },
);

it('refuses a slow pattern, a deep query and an alias bomb wherever one can be given, and goes on', async () => {
  const root = temporaryFolder({ 'A.md': `---\nword: ${'a'.repeat(60)}!\n---\n${'a'.repeat(60)}!` });
  const { result } = await capped(root);
  const deep = `${'('.repeat(100_000)}1${')'.repeat(100_000)}`;
  for (const [tool, input, reason] of [
    ['palace_grep', { pattern: '(a+)+$', regex: true }, 'limits.query_ms'],
    ['palace_dataview', { query: 'LIST WHERE regextest("(a+)+$", word)' }, 'limits.query_ms'],
    ['palace_dataview', { base: 'filters: /(a+)+$/.matches(word)' }, 'limits.query_ms'],
    ['palace_dataview', { query: `LIST WHERE ${deep}` }, 'nesting is deeper'],
    ['palace_dataview', { base: `filters: ${deep}` }, 'nesting is deeper'],
    ['palace_dataview', { base: HOSTILE_NOTES['a YAML alias bomb'](1).split('---')[1] }, 'alias'],
    ['palace_dataview', { query: '= "tide" * 100000000' }, 'queries.max_values'],
  ] as const) {
    expect(await result(tool, input)).toEqual({ isError: true, text: expect.stringContaining(reason) });
  }
  expect((await result('palace_grep', { pattern: 'a!' })).text).toContain('A.md');
});
