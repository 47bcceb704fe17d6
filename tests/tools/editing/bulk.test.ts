import { describe, expect, it } from 'vitest';
import { openVault } from '../../support/vault.js';

const operation = (tool: string, input: object) => ({ tool: `palace_${tool}`, arguments: input });
const files = { 'A.md': '#old', 'B.md': '[[A]]' };

describe('operations', () => {
  it('each see the ones before, and are undone as one', async () => {
    const { call, tree } = openVault(files);
    await call('palace_bulk', {
      operations: [
        operation('write', { path: 'New', content: '[[A]] #old' }),
        operation('move', { path: 'A', to: 'x/A2' }),
        operation('move', { path: 'B', to: 'A' }),
        operation('move', { path: 'A2', to: 'x/A3' }),
        operation('tags', { action: 'rename', tag: 'old', to: 'new' }),
        operation('improve', { path: 'A3', mode: 'append', content: 'more' }),
      ],
    });
    expect(tree()).toEqual({ 'New.md': '[[A3]] #new', 'A.md': '[[A3]]', x: '(folder)', 'x/A3.md': '#new\n\nmore' });
    await call('palace_undo');
    expect(tree()).toEqual(files);
  });

  it('make one stub for a technology that several name, and then fill it in', async () => {
    const intent = { technologies: ['C#'] };
    const { results } = await openVault().call('palace_bulk', {
      operations: [
        operation('store', { title: 'Records', content: 'Immutable.', intent }),
        operation('store', { title: 'Spans', content: 'No copy.', intent }),
        operation('store', { title: 'C#', content: 'A language.' }),
        operation('store', { title: 'Spans', content: 'Again.' }),
      ],
    });
    const stub = 'technologies/C Sharp.md';
    expect(results).toMatchObject([
      { status: 'created', stubs: [stub] },
      { status: 'created', stubs: [], linked_to: [stub] },
      { status: 'expanded', path: stub },
      { status: 'exists', path: 'notes/Spans.md' },
    ]);
  });

  it('store under the title of a note that an earlier one deleted', async () => {
    const { results } = await openVault({ 'notes/Kafka.md': 'Old.' }).call('palace_bulk', {
      operations: [operation('delete', { path: 'Kafka' }), operation('store', { title: 'Kafka', content: 'New.' })],
    });
    expect(results[1]).toMatchObject({ status: 'created', path: 'notes/Kafka.md' });
  });

  it('edit the children of a hub that an earlier one stored', async () => {
    const content = '## Brokers\n\nOne.\n\n## Quotas\n\nTwo.\n';
    const { results } = await openVault({}, { set: { 'atomic.max_sections': 1 } }).call('palace_bulk', {
      operations: [
        operation('store', { title: 'Kafka', content }),
        operation('improve', { path: 'Kafka', mode: 'append', section: 'Quotas', content: 'Three.' }),
      ],
    });
    expect(results[1].path).toBe('notes/Kafka/Quotas.md');
  });

  it.each([
    [operation('improve', { path: 'Nothing', mode: 'append', content: 'x' }), 'not_found'],
    [operation('improve', { path: 'B', mode: 'append', content: 'x', if_match: 'stale' }), 'conflict'],
    [operation('delete', { path: 'B', dry_run: true }), 'invalid_argument'],
    [operation('delete', { path: 'B', vault: 'other' }), 'invalid_argument'],
    [operation('delete', { path: 'A' }), 'confirmation_required'],
    [operation('bulk', {}), 'invalid_argument'],
  ])('are all dropped if %j fails', async (bad, code) => {
    const { error, tree } = openVault(files);
    expect(
      await error('palace_bulk', { operations: [operation('write', { path: 'New', content: 'x' }), bad] }),
    ).toMatchObject({ code, details: { operation: 2 } });
    expect(tree()).toEqual(files);
  });
});

describe('where', () => {
  it('sets properties on the notes that match, after a dry run that writes nothing', async () => {
    const { call, tree } = openVault(files);
    const input = { where: { tags: 'old' }, frontmatter: { status: 'done' } };
    expect((await call('palace_bulk', { ...input, dry_run: true })).diff).toContain('+status: done');
    expect(tree()).toEqual(files);
    expect(await call('palace_bulk', input)).toMatchObject({ matched: 1, updated: ['A.md'] });
    expect(tree()).toEqual({ ...files, 'A.md': '---\nstatus: done\n---\n#old' });
  });

  it.each([{}, { tags: [] }, { tgas: ['old'] }, { tags: ['old'], limit: 1 }])(
    'refuses %j rather than change the wrong notes',
    async (where) => {
      expect((await openVault(files).error('palace_bulk', { where, frontmatter: { a: 1 } })).code).toBe(
        'invalid_argument',
      );
    },
  );
});
