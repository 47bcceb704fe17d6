import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseNote } from '../../../src/core/markdown/parse.js';
import { reparseNote } from '../../../src/core/markdown/reparse.js';
import { temporaryFolder } from '../../support/folders.js';
import { openVault } from '../../support/vault.js';
import { rebuiltSnapshot, snapshot } from './snapshot.js';

// The long run: PALACE_RUNS=100 npx vitest run tests/services/index/large-note
const SCALE = Number(process.env.PALACE_RUNS ?? 1);
const LINES = [
  ...[
    '',
    '',
    '',
    '',
    '',
    'Plain words about the tide.',
    'See [[Pier]] and #harbour, due:: today',
    '<b>x</b> https://a.example/kelp',
  ],
  ...[
    '# One',
    '## Two',
    '### Three [[Dock#Rope]]',
    '===',
    '---',
    '^id',
    'Named ^rope',
    '[^1]: A footnote.',
    '[a]: Pier.md',
  ],
  ...[
    '- item',
    '- item',
    '- [ ] task [[Dock]]',
    '- named ^item',
    '  - inner `code`',
    '  more',
    '    indented',
    '* star',
    '1. first',
  ],
  ...['> quote', '> [!note] Callout', '> - in a quote', '> %%', '- $$', '| a | b |', '|-|-|', '- a | b', '- | -'],
  ...['```', '%%', '$$', '%% aside %%', 'text %%', '$$x$$', '<!--', '-->', '<div>', 'Ein Wort über die Flut 🌊'],
];
const lines = (most: number) =>
  fc.array(fc.constantFrom(...LINES), { maxLength: most, size: 'max' }).map((some) => some.join('\n'));
const list = fc
  .array(fc.constantFrom(...LINES.filter((line) => /^(- | {2}|$)/.test(line))), { maxLength: 20, size: 'max' })
  .map((some) => some.join('\n'));
const PROPERTIES = [
  '',
  '---\nup: "[[Pier]]"\n---\n',
  '---\nup: "[[Dock]]"\n---\n',
  '---\na: 1\nbcd: 23456\n---\n',
  '---\n',
];
const edit = fc.record({
  back: fc.nat(60),
  length: fc.nat(20),
  text: lines(4),
  head: fc.option(fc.constantFrom(...PROPERTIES)),
});
type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

/** A note as its properties and its body, after an edit near its end. */
function edited([properties, body]: string[], { back, length, text, head }: Edit): string[] {
  const at = Math.max(0, body.length - back);
  return [
    back % 4 === 0 ? (head ?? properties) : properties,
    `${body.slice(0, at)}${text}\n${body.slice(at + length)}`,
  ];
}

it('parses a note from an earlier version as it does from nothing', () => {
  let shared = 0;
  const cases = [
    fc.constantFrom(...PROPERTIES),
    lines(40),
    list,
    fc.array(edit, { maxLength: 4 }),
    fc.constantFrom('\n', '\r\n'),
  ] as const;
  const property = fc.property(...cases, (head, body, items, edits, eol) => {
    let parts = [head, `${body}\n${items}\n`];
    let note = parseNote(parts.join('').replaceAll('\n', eol));
    for (const each of edits) {
      parts = edited(parts, each);
      const text = parts.join('').replaceAll('\n', eol);
      const [earlier, untouched] = [note, JSON.stringify(note)];
      note = reparseNote(earlier, text, { nesting: 64 });
      expect(JSON.stringify(note)).toBe(JSON.stringify(parseNote(text)));
      expect(JSON.stringify(earlier)).toBe(untouched);
      if (note.blocks[0] && note.blocks[0] === earlier.blocks[0]) shared++;
    }
  });
  fc.assert(property, { seed: 23, numRuns: 600 * SCALE });
  expect(shared).toBeGreaterThan(200);
});

/** With the tables of passages, which are changed row by row. Ids are the same in no two indexes. */
async function allRows(opened: ReturnType<typeof openVault>) {
  const rows = await snapshot(opened, []);
  const { db } = opened.vault.index;
  const id = opened.vault.index.file('Log.md')!.id;
  const tables = [
    `SELECT key, language, places, terms, contexts FROM passages WHERE file_id = ${id}`,
    `SELECT ordinal, hash FROM passage_vectors WHERE file_id = ${id} ORDER BY ordinal`,
    `SELECT term, doc % 65536, offset FROM passage_postings WHERE doc / 65536 = ${id} ORDER BY 1, 2, 3`,
    'SELECT * FROM passage_totals WHERE notes > 0 ORDER BY language',
  ];
  return { ...rows, passages: tables.map((sql) => JSON.stringify(db.all(sql))) };
}

it('has the rows of a fresh index after each edit of a large note', { timeout: 120_000 * SCALE }, async () => {
  const filler = `A line about [[Pier]] and the tide, with \`code\` at https://a.example/kelp. ${'-'.repeat(480)}\n\n`;
  // With these, the edits fall around the end of the first piece of passages.
  const short = 'The tide came in over the <i>flats</i>, and the boats swung round on their ropes.\n\n';
  // It makes the note large enough to be kept in memory, and costs little to index.
  const picture = `![](data:image/png;base64,${'A'.repeat(530_000)})\n\n`;
  const opened = openVault({ 'Pier.md': 'A pier.\n' });
  const property = fc.asyncProperty(
    lines(30),
    list,
    fc.array(edit, { minLength: 4, maxLength: 4 }),
    async (body, items, edits) => {
      let parts = [PROPERTIES[1], `# Log\n\n${picture}${filler.repeat(8)}${short.repeat(240)}${body}\n${items}\n`];
      for (const [round, each] of edits.entries()) {
        parts = edited(parts, each);
        await opened.edit({ 'Log.md': parts.join('') });
        await opened.result(
          round % 2 === 0 ? 'palace_write' : 'palace_delete',
          round % 2 === 0 ? { path: 'Dock', content: '' } : { path: 'Dock', confirm: true },
        );
        if (round % 2 === 1) await opened.result('palace_improve', { path: 'Log', mode: 'append', content: each.text });
        const fresh = openVault(opened.root, { mode: 'ro', env: { PALACE_INDEX_PATH: temporaryFolder() } });
        expect(await allRows(opened)).toEqual(await allRows(fresh));
        await fresh.close();
      }
    },
  );
  await fc.assert(property, { seed: 23, numRuns: 4 * SCALE, endOnFailure: true });
});

const day = (at: number) =>
  `## Day ${at}\n\n- [ ] Check pump ${at} 🌊, due:: soon, and note what the gauge at [[Pier]] says.\n\n`;
const days = (count: number) => Array.from({ length: count }, (_, at) => day(at)).join('');
const LOG = `---\nmodified: 2020-01-01\n---\n${days(700)}![](data:image/png;base64,${'A'.repeat(530_000)})\n\n${days(300)}`;

it('keeps a note in pieces whole as it grows, shrinks, opts out and changes its language', async () => {
  const opened = openVault({ 'Pier.md': 'A pier.\n' });
  const versions = [
    LOG,
    LOG.replace('pump 300', 'the windlass'),
    LOG.replace(day(5), ''),
    LOG.slice(0, -20_000),
    LOG.replace('modified', 'recall: false\nmodified'),
    `${LOG}\nA\0nul`,
    `${'Die Flut ist nicht mehr da, und das Boot liegt auf dem Sand.\n\n'.repeat(300)}${LOG}`,
    days(3),
    LOG,
  ];
  for (const text of versions) {
    await opened.edit({ 'Log.md': text });
    const fresh = openVault(opened.root, { mode: 'ro', env: { PALACE_INDEX_PATH: temporaryFolder() } });
    expect(await allRows(opened)).toEqual(await allRows(fresh));
    await fresh.close();
    const { index } = opened.vault;
    expect(index.text(index.file('Log.md')!.id) === text).toBe(true);
    expect(index.texts.listItems(index.file('Log.md')!.id)).toEqual(JSON.parse(JSON.stringify(parseNote(text).items)));
  }
  await opened.result('palace_delete', { path: 'Log', confirm: true });
  expect(opened.vault.index.db.all('SELECT part FROM pieces')).toEqual([]);
  expect((await opened.call('palace_recall', { query: 'pump gauge' })).results).toEqual([]);
}, 120_000);

it('writes a few rows of the index for a line appended to a large note, and undoes it exactly', async () => {
  const opened = openVault({ 'Pier.md': 'A pier.\n', 'Log.md': `${LOG.replace('modified', 'begun')}End.\n` });
  await opened.vault.indexer.ready();
  const { db } = opened.vault.index;
  const before = readFileSync(join(opened.root, 'Log.md'), 'utf8');
  const [last] = db.column<number>('SELECT max(rowid) FROM pieces');
  await opened.result('palace_improve', { path: 'Log', mode: 'append', content: 'The windlass 🌊 jammed.' });
  const [written] = db.column<number>('SELECT total(length(value)) FROM pieces WHERE rowid >= ?', last!);
  expect(written).toBeLessThan(before.length / 8);
  expect(readFileSync(join(opened.root, 'Log.md'), 'utf8') === `${before}\nThe windlass 🌊 jammed.\n`).toBe(true);
  expect((await opened.call('palace_recall', { query: 'windlass' })).results[0].path).toBe('Log.md');
  await opened.result('palace_undo', {});
  expect(readFileSync(join(opened.root, 'Log.md'), 'utf8') === before).toBe(true);
});

it('lets an older Palace that has the index open replace the rows of a large note', async () => {
  const { vault } = openVault({ 'Log.md': LOG });
  await vault.indexer.ready();
  const [{ db }, { id }] = [vault.index, vault.index.file('Log.md')!];
  for (const table of ['texts', 'passages']) db.run(`DELETE FROM ${table} WHERE file_id = ?`, id);
  db.run("INSERT INTO texts VALUES (?, 0, 0, 'Short.', '[]', '[]')", id);
  db.run("INSERT INTO passages VALUES (?, 'k', 'en', '[]', 'short', '[]')", id);
  expect([vault.index.text(id), vault.index.passages.note(id)?.terms]).toEqual(['Short.', 'short']);
  expect(db.all('SELECT part FROM pieces')).toEqual([]);
});

it('has the links of a fresh index when a note with many is edited while their targets come and go', async () => {
  const names = Array.from({ length: 60 }, (_, at) => `Buoy ${at}`);
  const list = (first: string) => `[[Pier]]\n${first}${names.map((name) => `- [[${name}]]\n`).join('')}`;
  const opened = openVault({ 'Log.md': list(''), 'Pier.md': '', 'Buoy 40.md': '', 'Sea/Buoy 41.md': '' });
  await opened.vault.indexer.ready();
  for (const files of [
    { 'Log.md': list('[[Buoy 40|first]]\n'), 'Buoy 41.md': 'Nearer.', 'Buoy 50.md': 'New.' },
    { 'Log.md': list('\n'), 'Buoy 40.md': '---\npalace_ignore: true\n---\n' },
    { 'Log.md': list('\n').replace('Buoy 55', 'Pier') },
  ]) {
    await opened.edit(files);
    expect(await snapshot(opened, [])).toEqual(await rebuiltSnapshot(opened.root, []));
  }
});
