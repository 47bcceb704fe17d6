import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasData, unpack } from '../../support/data.js';
import { temporaryFolder, tree, writeFiles } from '../../support/folders.js';
import { startServer } from '../../support/process.js';
import { openVault } from '../../support/vault.js';
import { checked } from './story.js';
import { article, startSite } from './web.js';

const site = await startSite({ '/blog/pools': article('Connection pools') });
const KEY = ['ghp', 'aB3dE5gH7jK9mN1pQ3sT5vW7yZ9bC1dE3fG5'].join('_');
const CODE = '```sh\n#### not a heading\n- [ ] not a task, Zephyrus\nhttps://example.com/in-code\n```';

/** The week of New Year 2026, in English and German. */
const DAYS = {
  '2025-12-29':
    '## Notes\n- Kickoff for Zephyrus with Mira Okafor\n- OPS-731 login bug again\n\n## Tasks\n- [ ] Renew the certificate\n- [ ] Angebot an Mira Okafor schicken\n- [ ] Book the venue [[Zephyrus]]\n',
  '2025-12-30': `## Tasks\r\n- [ ] Write the migration guide\r\n- [ ] Steuer abgeben 📅 2026-01-03\r\n\r\n## Notes\r\nHeute mit Jonas Brandt über Zephyrus gesprochen, siehe [[Fehlende Notiz]].\r\n##### Details\r\nToken: ${KEY}`,
  '2025-12-31': `## Notes\n- [[Zephyrus]] rollout\n\t- staging is green\n- OPS-731 fixed\n\n${CODE}\n\n![[chart.png]]\n\n## Tasks\n- [x] Angebot an [[Mira Okafor]] schicken\n- [ ] Write the migration guide\n`,
  '2026-01-01': `##Notes\n- lesenswert: ${site.url}/blog/pools für später\n- ${site.url}/gone\n- Idee: Gießkanne mit Füllstandsanzeige. Vielleicht aus Kupfer? ^kanne\n- [ ] read ${site.url}/task\n- already in [[Zephyrus]]\n`,
};
const OTHERS = {
  'Projects/Zephyrus.md':
    '- [x] Renew the certificate ✅ 2025-12-31\n- [x] Book the venue ✅ 2025-12-30\n- [/] Draft the launch post\n- [ ] Pay the invoice 📅 2025-12-20\n- [ ] Retrospective 📅 2026-01-09\n',
  'People/Mira Okafor.md': 'Product lead.\n',
  'chart.png': 'png',
};

const LAYOUTS = [
  {
    name: 'nested folders',
    present: true,
    root: () =>
      temporaryFolder({ 'Templates/Day.md': '# {{date:dddd, D MMMM}}\n\n## Notes\n\n## Tasks\n- [ ] Stretch\n' }),
    settings: { folder: 'daily', format: 'YYYY/MM/YYYY-MM-DD', template: 'Templates/Day' },
    pathOf: (day: string) => `daily/${day.slice(0, 4)}/${day.slice(5, 7)}/${day}.md`,
    fresh: '# Friday, 2 January\n\n## Notes\n\n## Tasks\n- [ ] Stretch\n',
    clips: 'sources',
  },
  {
    name: "kepano's vault",
    present: hasData('kepano'),
    root: () => unpack('kepano'),
    settings: { folder: 'Daily', template: 'Templates/Daily Note Template' },
    pathOf: (day: string) => `Daily/${day}.md`,
    fresh: '---\ntags:\n  - daily\n---\n## Notes\n\n![[Daily.base]]',
    clips: 'Clippings',
  },
];

describe.each(LAYOUTS)('a week in $name', ({ present, root: makeRoot, settings, pathOf, fresh, clips }) => {
  test.skipIf(!present)('goes through every action with nothing lost, broken or done twice', async () => {
    const root = makeRoot();
    const home = temporaryFolder({
      'config.yaml': `clipping:\n  allow_hosts: ["${site.host}"]\ndaily:\n  section_order: [Notes, Tasks]\n`,
    });
    writeFiles(root, { ...OTHERS, '.obsidian/daily-notes.json': JSON.stringify(settings) });
    writeFiles(root, Object.fromEntries(Object.entries(DAYS).map(([day, text]) => [pathOf(day), text])));
    // In Berlin it is already Friday.
    const server = await startServer(root, {
      TZ: 'Europe/Berlin',
      PALACE_NOW: '2026-01-01T23:30:00Z',
      PALACE_CONFIG_PATH: join(home, 'config.yaml'),
    });
    const daily = checked(root, server.call);
    const read = (day: string) => readFileSync(join(root, pathOf(day)), 'utf8');

    expect(await daily({ action: 'get' })).toMatchObject({ path: pathOf('2026-01-02'), created: true, text: fresh });

    const items = [
      { text: '10:00 Review with [[Mira Okafor]] and [[Nobody]]', section: 'focus' },
      { text: 'Answer the bank', due: 'tomorrow' },
    ];
    const briefing = await daily({ action: 'briefing', items, content: 'Launch day.' });
    expect(briefing.sections).toMatchObject({
      focus: ['10:00 Review with [[Mira Okafor]] and Nobody', 'Draft the launch post ([[Zephyrus]])'],
      deadlines: ['Answer the bank · 2026-01-03', 'Steuer abgeben · 2026-01-03 ([[2025-12-30]])'],
      attention: ['Pay the invoice · 2025-12-20 ([[Zephyrus]])'],
      carried: ['Write the migration guide ([[2025-12-31]])', `read ${site.url}/task ([[2026-01-01]])`],
    });

    await daily({ action: 'append', section: 'Notes', content: '- Zephyrus ist live, $& alles grün' });
    await daily({ action: 'summary', content: 'Shipped.' });
    const recap = await daily({
      action: 'recap',
      title: 'OPS-731 login loop',
      problem: 'Cookie too large',
      key_points: ['4 kB limit'],
      links: ['Zephyrus', 'Nowhere'],
      tags: ['auth'],
    });
    expect(recap.unlinked).toEqual(['Nowhere']);
    expect(recap.text).toMatch(
      /## Briefing[^]*## Notes[^]*\$& alles[^]*## Recap\n\n### OPS-731 login loop[^]*\[\[Zephyrus\]\], Nowhere\n\n#auth\n\n## Summary\n/,
    );
    const gathered = await daily({ action: 'summary' });
    expect(gathered).toMatchObject({ summary: 'Shipped.', content: expect.stringContaining('Cookie too large') });
    expect((await daily({ action: 'summary', content: 'Live.' })).text).toBe(recap.text.replace('Shipped.', 'Live.'));

    const organized = await daily({ action: 'organize', days: 5 });
    expect(read('2025-12-30')).toBe(
      `## Notes\r\nHeute mit Jonas Brandt über [[Zephyrus]] gesprochen, siehe [[Fehlende Notiz]].\r\n### Details\r\nToken: ${KEY}\r\n\r\n## Tasks\r\n- [ ] Write the migration guide\r\n- [ ] Steuer abgeben 📅 2026-01-03`,
    );
    expect(read('2025-12-29')).toMatch(/with \[\[Mira Okafor\]\][^]*\] Angebot an Mira Okafor schicken/);
    expect(read('2025-12-31')).toBe(DAYS['2025-12-31']);
    expect(organized.missing.map(({ name }: { name: string }) => name)).toEqual(
      expect.arrayContaining(['Jonas Brandt', 'Fehlende Notiz']),
    );
    expect(organized.secrets).toMatchObject([{ path: pathOf('2025-12-30'), line: 4 }]);
    expect(JSON.stringify(organized)).not.toContain(KEY);

    const before = tree(root);
    const proposed = await daily({ action: 'digest', date: 'gestern' });
    expect([proposed.items.map(({ kind }: { kind: string }) => kind), tree(root)]).toEqual([
      ['article', 'page', 'idea'],
      before,
    ]);
    const digested = await daily({
      action: 'digest',
      date: 'gestern',
      apply: true,
      items: proposed.items.map(({ id }: { id: string }) => ({ id })),
    });
    expect(digested.filed).toMatchObject([
      { path: `${clips}/Connection pools.md` },
      { path: 'Ideas/Idee - Gießkanne mit Füllstandsanzeige.md' },
    ]);
    expect(digested.failed).toMatchObject([{ text: `${site.url}/gone`, error: expect.stringContaining('404') }]);
    expect(read('2026-01-01')).toBe(
      `## Notes\n- [[Connection pools]]\n- ${site.url}/gone\n- [[Idee - Gießkanne mit Füllstandsanzeige]] ^kanne\n- [ ] read ${site.url}/task\n- already in [[Zephyrus]]\n`,
    );

    const week = await daily({ action: 'weekly', content: 'Zephyrus shipped.' });
    expect(week.path).toBe(`${settings.folder}/2026-01-04 Weekly summary.md`);
    expect(week.text).toMatch(/^---\ntype: weekly-summary\nweek_start: 2025-12-29\nweek_end: 2026-01-04\n---\n/);
    expect(
      week.items.slice(0, 2).map(({ name, days }: { name: string; days: string[] }) => [name, days.length]),
    ).toEqual([
      ['Zephyrus', 5],
      ['OPS-731', 3],
    ]);
    expect(week.text).not.toContain(KEY);
    expect((await daily({ action: 'weekly' })).changed).toBe(false);
  });
});

test("a week's account names a missing note once, however often it links to it", async () => {
  const content = 'Began [[Atlas]], then finished [[Atlas]].';
  expect((await openVault().call('palace_daily', { action: 'weekly', content })).unlinked).toEqual(['Atlas']);
});
