import { describe, expect, it } from 'vitest';
import { openVault } from '../../support/vault.js';

const SHOP = `
filters:
  or:
    - file.inFolder("Stock")
    - and:
        - file.hasTag("sale")
        - not: ['file.hasTag("gone")', price > 50]
formulas:
  worth: price * count
  label: '"$" + formula.worth.toFixed(1)'
  broken: 1 +
properties:
  price: {displayName: Price}
  formula.label: {displayName: Worth}
summaries:
  Half: values.sum() / 2
views:
  - {type: table, name: All, order: [file.name, note.price, formula.label], sort: [{property: price, direction: DESC}]}
  - {type: cards, name: Cheap, filters: price < 5, sort: [{column: note.price, direction: ASC}], limit: 1}
  - type: table
    name: Kinds
    groupBy: {property: kind, direction: DESC}
    order: [file.name]
    summaries: {price: Sum, formula.worth: Half}
`;
const item = (price: string, more: string) => `---\nprice: ${price}\n${more}\n---\n`;
const palace = openVault({
  'Shop.base': SHOP,
  'Shop.md': '```base\nfilters: file.hasLink(this)\n```',
  'Stock/Item 10.md': item('4', 'count: 2\nkind: tool\nsold: true\nday: 2024-01-01\ncode: 2024-05-06'),
  'Stock/Item 9.md': item('', 'kind: tool\nsold: false'),
  'Stock/Deep/Tea.md': `${item('3', 'count: 1\nkind: food\nsold: true\nday: 2024-01-11')}[[Shop]]`,
  'Offer.md': item('11', 'count: 1\nkind: food\ntags: [sale/spring]'),
  'Dear.md': item('99', 'tags: [sale]'),
  'Old.md': item('1', 'tags: [sale, gone]'),
  'photo.png': 'x',
  '.obsidian/types.json': '{"types": {"code": "text"}}',
});
const run = (base: string, more = {}) => palace.call('palace_dataview', { base, ...more });
const failure = (base: string) => palace.error('palace_dataview', { base });

describe('a base', () => {
  it('runs its first view, with formulas, display names and empty values last', async () => {
    expect(await run('Shop.base')).toEqual({
      headers: ['file name', 'Price', 'Worth'],
      rows: [
        ['[[Offer.md]]', 11, '$11.0'],
        ['[[Stock/Item 10.md]]', 4, '$8.0'],
        ['[[Stock/Deep/Tea.md]]', 3, '$3.0'],
        ['[[Stock/Item 9.md]]', null, '$'],
      ],
      total: 4,
      view: 'All',
      views: ['All', 'Cheap', 'Kinds'],
    });
  });

  it("joins a view's filter to its own, and limits after sorting", async () => {
    for (const name of ['Shop.base#Cheap', 'Shop#cheap', '![[Shop.base#Cheap]]'])
      expect((await run(name)).rows).toEqual([['[[Stock/Deep/Tea.md]]']]);
  });

  it('groups, and summarises each group and the whole', async () => {
    expect(await palace.text('palace_dataview', { base: 'Shop.base#Kinds', format: 'list' })).toBe(
      [
        'View "Kinds", of: All, Cheap, Kinds.',
        '',
        '- tool: [[Stock/Item 9.md]]',
        '- tool: [[Stock/Item 10.md]]',
        '- food: [[Offer.md]]',
        '- food: [[Stock/Deep/Tea.md]]',
        '',
        'Sum of Price: 18; Half of worth: 11',
        '- tool: Sum of Price: 4; Half of worth: 4',
        '- food: Sum of Price: 14; Half of worth: 7',
      ].join('\n'),
    );
  });

  it.each([
    ['price', 'Average', 3.5],
    ['price', 'Min', 3],
    ['price', 'Max', 4],
    ['price', 'Sum', 7],
    ['price', 'Range', 1],
    ['price', 'Median', 3.5],
    ['price', 'Stddev', 0.5],
    ['day', 'Earliest', '2024-01-01'],
    ['day', 'Latest', '2024-01-11'],
    ['day', 'Range', '1 week, 3 days'],
    ['sold', 'Checked', 2],
    ['sold', 'Unchecked', 1],
    ['price', 'Empty', 1],
    ['price', 'Filled', 2],
    ['kind', 'Unique', 2],
  ])('summarises %s by %s', async (column, name, value) => {
    const { summaries } = await run(`filters: file.inFolder("Stock")\nviews: [{summaries: {${column}: ${name}}}]`);
    expect(summaries).toEqual([{ column, name, value }]);
  });

  it('keeps apart groups whose keys differ only by leading zeros', async () => {
    const { call } = openVault({ 'A.md': '---\nroom: B7\n---\n', 'B.md': '---\nroom: B07\n---\n' });
    expect((await call('palace_dataview', { base: 'views: [{groupBy: room}]' })).groups).toEqual([
      { key: 'B07', count: 1 },
      { key: 'B7', count: 1 },
    ]);
  });

  it('holds every file, attachments too', async () =>
    expect((await run('filters: file.ext != "md"')).rows).toEqual([['[[photo.png]]'], ['[[Shop.base]]']]));

  it('in a note takes that note for `this`', async () =>
    expect((await run('Shop.md')).rows).toEqual([['[[Stock/Deep/Tea.md]]']]));

  it("keeps a property as text when Obsidian's settings say so", async () => {
    expect((await run('filters: code.isType("string") && day.isType("date")')).total).toBe(1);
  });

  it('goes on when an expression fails for some files, and says so', async () => {
    const { total, warnings } = await run('filters: kind == "food" || price.lower()');
    expect([total, warnings[0]]).toEqual([
      2,
      expect.stringMatching(/A filter failed 3 time.*a number has no function lower/),
    ]);
  });
});

describe('a mistake in a base', () => {
  it.each([
    ['filters: price = 3', /column 7 of a filter: expected an operator.*"=="[^]*\n {6}\^/],
    ['filters: file.hasTags("a")', /Did you mean hasTag\?/],
    ['formulas: {a: "(1"}\nviews: [{order: [formula.a]}]', /formula "a": expected "\)"/],
    ['formulas: {a: formula.b, b: formula.a}\nviews: [{order: [formula.a]}]', /a → b → a/],
    ['views:\n  - name: a\n   x: [', /Line 3.*valid YAML/],
    ['views:\n  - limit: many', /Line 2, column 12.*views.0.limit/],
    ['filters:\n  all: [a]', /Line 2.*"and", "or" or "not"/],
    ['filters:\n  and:\n    - !done', /Line 3.*quotes/],
    ['views: [{summaries: {price: Avrage}}]', /Did you mean "Average"/],
  ])('%j is explained', async (base, pattern) =>
    expect(await failure(base)).toMatchObject({ code: 'invalid_query', message: expect.stringMatching(pattern) }),
  );

  it.each([`filters: ${'['.repeat(100_000)}`, `filters:\n${'- '.repeat(100_000)}`, 'filters: &a {and: [*a]}'])(
    'that nests without end is stopped (%#)',
    async (base) => {
      expect(await failure(base)).toMatchObject({
        code: 'limit_exceeded',
        message: expect.stringContaining('limit of 64'),
      });
    },
  );

  it('names the views when asked for one that it lacks', async () => {
    expect(await failure('Shop.base#Dear')).toMatchObject({
      code: 'not_found',
      details: { views: ['All', 'Cheap', 'Kinds'] },
    });
  });
});
