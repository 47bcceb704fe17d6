import { describe, expect, it } from 'vitest';
import { openVault } from '../../support/vault.js';

const FILES = {
  'A.md': '---\naliases: [First]\nproject: Shop\ndate: 2024-03-01\n---\n[[B#Part]] [[Gone]] [[A]] #x #y/z\n- [ ] pay\n',
  'f/B.md': '---\ntype: Idea\nstatus: stub\n---\n## Part\n[[A]] #x\nkey:: value\n',
  'f/C.md': 'Alone.\n',
  'pic.png': 'x',
};
const paths = (rows: { path: string }[]): string[] => rows.map(({ path }) => path);

async function opened() {
  const test = await openVault(FILES);
  await test.vault.indexer.ready();
  const { index } = test.vault;
  return { ...test, index, a: index.file('A.md')!.id, b: index.file('f/B.md')!.id };
}

describe('the named reads of the index', () => {
  it('look up and list files', async () => {
    const { index, a, b } = await opened();
    const { lookup, lists } = index;
    expect(lookup.brief(b)).toEqual(lookup.brief('f/B.md'));
    expect(lookup.ids(['f/B.md', 'none.md', 'A.md'])).toEqual([b, a]);
    expect(paths(lookup.byPaths(['f/B.md', 'A.md']))).toEqual(paths(lookup.statuses([b, a])));
    expect(lookup.ignoringCase('F/b.md')?.id).toBe(b);
    expect(lookup.pathsStarting('F/', 'c')).toEqual(['f/C.md']);
    expect(paths(lists.inFolder('f', { type: 'idea' }))).toEqual(['f/B.md']);
    expect(lists.sorted({}, 'title', 'desc').at(-1)).toEqual({ id: a });
    expect(paths(lists.withStatus('stub'))).toEqual(['f/B.md']);
    expect(paths(lists.byBacklinks([b, a]))).toEqual(['A.md', 'f/B.md']);
    expect(lists.ofDay('2024-03-01', 0, 1)).toMatchObject([{ path: 'A.md', dated: 1 }]);
    expect([index.passes(a, { tags: ['y'] }), index.passes(b, { tags: ['y'] })]).toEqual([true, false]);
  });

  it('follow links both ways', async () => {
    const { index, a, b } = await opened();
    const { links, health } = index;
    expect(links.from(a).map(({ resolved }) => resolved)).toEqual(['f/B.md', null, 'A.md']);
    expect(paths(links.backlinks(a))).toEqual(['A.md', 'f/B.md']);
    expect(paths(links.linked(a, 'outgoing'))).toEqual(['f/B.md', 'A.md']);
    expect(links.toParts(b)).toEqual([{ id: a, path: 'A.md', subpath: 'Part' }]);
    expect(links.sourcesNaming(['else/Gone.md'])).toEqual(['A.md']);
    expect(links.sourcesNaming(['A'], { withSubpath: true })).toEqual([]);
    expect(links.pairs()).toHaveLength(2);
    expect(paths(links.orphans('isolated'))).toEqual(['f/C.md']);
    expect(health.linksToCheck({}).map(({ target }) => target)).toEqual(['Gone', 'B']);
    expect(health.totals({ kinds: ['note', 'attachment'] })).toMatchObject({
      notes: 3,
      attachments: 1,
      links: 4,
      tags: 2,
      tasks: 1,
      stubs: 1,
    });
  });

  it('give tags, texts and properties', async () => {
    const { index, a, b } = await opened();
    const { tags, texts, properties } = index;
    expect(tags.counts('#y')).toEqual([{ tag: 'y/z', count: 1 }]);
    expect(tags.around({ id: b, folder: 'f/' }, 'linked').counts.get('x')).toBe(1);
    expect(texts.of(b, 7)?.text).toMatch(/---\n## Part$/);
    expect(paths([...texts.each({ path: 'f' })])).toEqual(['f/B.md', 'f/C.md']);
    expect(texts.withTasks({})).toMatchObject([{ path: 'A.md', items: [{}] }]);
    expect(texts.notesMatching(['Alone*', '*pay*']).sort()).toEqual(['A.md', 'f/C.md']);
    expect(properties.names([a])).toMatchObject([{ name: 'a', aliases: ['First'], isChild: false }]);
    expect(paths(properties.notesWithAny({ types: ['idea'], inProperties: '"project":' }))).toEqual(['A.md', 'f/B.md']);
    expect(properties.textValues('project')).toEqual(['Shop']);
  });
});

describe('a follower of the index', () => {
  it('is told everything at first, then each change until it has taken it in', async () => {
    const { index, call } = await opened();
    const follower = index.follow();
    const seen: (string[] | undefined)[] = [];
    const catchUp = (): boolean => follower.catchUp((files) => seen.push(files && paths(files)));
    expect([catchUp(), catchUp()]).toEqual([true, false]);
    await call('palace_write', { path: 'D.md', content: 'New.' });
    expect(follower.pending()?.files).toHaveLength(1);
    catchUp();
    expect(seen).toEqual([undefined, ['D.md']]);
    expect(index.follow().skipToNow().pending()).toBeUndefined();
  });
});
