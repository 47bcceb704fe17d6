import { expect, it } from 'vitest';
import { openVault } from '../../support/vault.js';

async function hub() {
  const palace = openVault({}, { set: { 'atomic.max_sections': 2 } });
  const content = ['Install', 'Topics', 'Tuning']
    .map((name) => `## ${name}\n\n${name} is explained in this sentence.\n`)
    .join('\n');
  const { path } = await palace.call('palace_store', { title: 'Kafka', content });
  const rewrite = (section: string) =>
    palace.call('palace_improve', {
      path,
      mode: 'update_section',
      section,
      content: 'Raise the batch size first of all.',
    });
  return { palace, path, rewrite };
}

it("a hub's map follows an edit to a child, and both are undone as one", async () => {
  const { palace, path, rewrite } = await hub();
  const before = palace.read(path);
  await rewrite('Tuning');
  expect(palace.read(path)).toBe(
    before.replace('Tuning is explained in this sentence.', 'Raise the batch size first of all.'),
  );
  expect((await palace.call('palace_check', { query: 'Tuning' })).matches[0].summary).toBe(
    'Raise the batch size first of all.',
  );
  await palace.call('palace_undo');
  expect(palace.read(path)).toBe(before);
});

it('a line of the map that the user reworded stays', async () => {
  const { palace, path, rewrite } = await hub();
  const reworded = palace.read(path).replace('Tuning is explained in this sentence.', 'read this one last');
  await palace.edit({ [path]: reworded });
  await rewrite('Tuning');
  expect(palace.read(path)).toBe(reworded);
});

it("a deleted child leaves its hub's map and count, and both are undone as one", async () => {
  const { palace, path } = await hub();
  const before = palace.tree();
  const expected = palace
    .read(path)
    .replace('- [[Topics]]: Topics is explained in this sentence.\n', '')
    .replace('children_count: 3', 'children_count: 2');
  expect((await palace.error('palace_delete', { path: 'Topics' })).details.backlinks).toEqual([path]);
  expect((await palace.call('palace_delete', { path: 'Topics', confirm: true })).backlinks).toEqual([]);
  expect(palace.read(path)).toBe(expected);
  await palace.call('palace_undo');
  expect(palace.tree()).toEqual(before);
});

it('the map is emptied with the folder of children, except for a line that the user reworded', async () => {
  const { palace, path } = await hub();
  await palace.edit({ [path]: palace.read(path).replace('Topics is explained in this sentence.', 'read this first') });
  expect((await palace.call('palace_delete', { path: 'notes/Kafka/', confirm: true })).backlinks).toEqual([path]);
  expect(palace.read(path)).toMatch(/children_count: 1\n[^]*## Knowledge Map\n\n- \[\[Topics\]\]: read this first\n$/);
});
