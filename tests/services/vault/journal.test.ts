import { cpSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { diffArrays } from 'diff';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openSqlite } from '../../../src/services/system/sqlite.js';
import { hunksBetween, textBefore, withoutEdit } from '../../../src/services/vault/model/hunks.js';
import { temporaryFolder } from '../../support/folders.js';
import { openVault } from '../../support/vault.js';

const append = (path: string, content: string) => ({ path, mode: 'append', content });

describe('the journal', () => {
  it('keeps the lines of an edit and not the file, so appends to a large log push nothing out', async () => {
    const log = 'A line of the log, as long as most are.\n'.repeat(5000);
    const { call, read } = openVault({ 'Log.md': log, 'A.md': 'a\n' }, { set: { 'journal.max_bytes': 100_000 } });
    const { change_id } = await call('palace_improve', append('A', 'b'));
    for (let n = 0; n < 10; n++)
      await call('palace_write', { path: 'Log', content: `entry ${n}`, on_conflict: 'append' });
    await call('palace_undo', { change_id });
    for (let n = 0; n < 10; n++) await call('palace_undo');
    expect([read('A.md'), read('Log.md') === log]).toEqual(['a\n', true]);
  });

  it('gives any text back from its hunks, also past a later edit elsewhere', () => {
    const text = fc
      .array(fc.constantFrom('', 'a', 'b', '- c', '## d', '\r'), { maxLength: 12 })
      .map((lines) => lines.join('\n'));
    fc.assert(
      fc.property(text, text, (before, after) => {
        expect(textBefore(after, hunksBetween(before, after, diffArrays))).toBe(before);
        const [long, longer] = [before, after].map((each) => `\n${'x\n\n'.repeat(995)}${each}${each}`);
        expect(textBefore(longer!, hunksBetween(long!, longer!, diffArrays)) === long).toBe(true);
        const [old, now] = [before, after].map((each) => `first\n\nsecond\n${each}\nlast\n`);
        const undone = withoutEdit(`typed later\n${now}`, hunksBetween(old, now, diffArrays), new Set());
        // Where lines repeat, it may refuse. It never guesses.
        if (typeof undone === 'string') expect(undone).toBe(`typed later\n${old}`);
      }),
      { seed: 3, numRuns: 1000 },
    );
  });

  it('gives a long diff in pages', async () => {
    const { call } = openVault({}, { set: { 'limits.result_tokens': 300 } });
    const lines = Array.from({ length: 200 }, (_, n) => `Line number ${n}`);
    const { change_id } = await call('palace_write', { path: 'A', content: lines.join('\n') });
    const pages = [];
    for (let offset = 0; offset !== undefined;) {
      const page = await call('palace_history', { change_id, offset });
      pages.push(page.changes[0].diff);
      offset = page.next_offset;
    }
    expect([pages.length > 1, pages.join('').match(/Line.*/g)]).toEqual([true, lines]);
  });

  it('is read, and left as it is, where the vault is read-only', async () => {
    const writer = openVault({ 'A.md': 'a\n' });
    await writer.call('palace_improve', append('A', 'b'));
    const reader = openVault(writer.root, { mode: 'ro' });
    expect((await reader.call('palace_history')).total).toBe(1);
    await writer.call('palace_improve', append('A', 'c'));
    await reader.close();
    await writer.close();
    const files = readdirSync(join(writer.root, '.palace'));
    expect((await openVault(writer.root, { mode: 'ro' }).call('palace_history')).changes).toMatchObject([
      { diff: expect.stringContaining('+c') },
      { diff: expect.stringContaining('+b') },
    ]);
    expect(readdirSync(join(writer.root, '.palace'))).toEqual(files);
  });
});

describe('undo', () => {
  const note = '---\nmodified: 2020-01-01\n---\n## One\n\n- a\n\n## Two\n\nold text\n\n## Three\n\nlast\n';

  it.each([
    ['LF', (text: string) => text],
    ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
  ])('keeps later edits that do not overlap, by Palace or by hand, with %s', async (_name, styled) => {
    let day = 1;
    const { call, edit, read } = openVault({ 'A.md': styled(note) }, { now: () => new Date(2026, 0, day++) });
    const add = async (content: string) =>
      (await call('palace_improve', { path: 'A', mode: 'append_section', section: 'One', content })).change_id;
    const first = await add('- b');
    const replaced = await call('palace_improve', {
      path: 'A',
      mode: 'update_section',
      section: 'Two',
      content: 'new text',
    });
    await add('- c');
    await edit({ 'A.md': read('A.md').replace('last', styled('mine\nlast')) });
    await call('palace_undo', { change_id: first });
    await call('palace_undo', { change_id: replaced.change_id });
    expect(read('A.md').replace(/modified: .*/, 'modified: 2020-01-01')).toBe(
      styled(note.replace('- a', '- a\n- c').replace('last', 'mine\nlast')),
    );
  });

  it('names the change in the way, or says that it was made elsewhere', async () => {
    const { call, error, edit } = openVault({ 'A.md': 'one\n' });
    const write = async (content: string) =>
      (await call('palace_write', { path: 'A', content, on_conflict: 'overwrite' })).change_id;
    const [first, second] = [await write('two\n'), await write('three\n')];
    await call('palace_improve', append('A', 'more'));
    expect(await error('palace_undo', { change_id: first })).toMatchObject({
      message: expect.stringContaining(`Undo ${second} first`),
      details: { blocked_by: second, path: 'A.md' },
    });
    await edit({ 'A.md': 'mine\n' });
    expect(await error('palace_undo', { change_id: second })).toMatchObject({
      message: expect.stringContaining('outside Palace'),
      details: { blocked_by: null },
    });
  });

  it('does not take the same line elsewhere for its own', async () => {
    const { call, error, edit, read } = openVault({ 'A.md': '## Work\n- [ ] call\n\n## Home\n- [ ] cook\n' });
    await call('palace_improve', append('A', '- [ ] call'));
    await edit({ 'A.md': read('A.md').replace(/\[ \] call\n$/, '[x] call\n') });
    expect((await error('palace_undo')).code).toBe('conflict');
  });
});

describe('a change that the journal shows as unfinished', () => {
  async function cutOff() {
    const opened = openVault({ 'A.md': 'a\n' });
    await opened.call('palace_improve', append('A', 'b'));
    await opened.close();
    const journal = openSqlite(join(opened.root, '.palace/journal.db'));
    journal.exec('UPDATE changes SET reached = -1');
    journal.close();
    return opened.root;
  }
  const readAfterStart = async (root: string) => (await openVault(root).call('palace_read', { path: 'A' })).content;

  it('is rolled back in its own folder, even if that has been moved', async () => {
    const moved = join(temporaryFolder(), 'moved');
    renameSync(await cutOff(), moved);
    expect(await readAfterStart(moved)).not.toContain('b');
  });

  it('is left alone in a copy of the folder', async () => {
    const copy = temporaryFolder();
    cpSync(await cutOff(), copy, { recursive: true });
    expect(await readAfterStart(copy)).toContain('b');
  });
});

describe('a cancelled call', () => {
  it('writes nothing if it was still waiting for the lock', async () => {
    const { result, call, vault, root, tree } = openVault({});
    await call('palace_list');
    let release = () => {};
    const held = new Promise<void>(
      (taken) =>
        void openVault(root).vault.writer.exclusively(
          () => new Promise<void>((resolve) => ((release = resolve), taken())),
        ),
    );
    await held;
    const cancel = new AbortController();
    const calls = ['A', 'B'].map((path) => result('palace_write', { path, content: 'x' }, { signal: cancel.signal }));
    setTimeout(() => cancel.abort('The user pressed Escape'), 100);
    expect(await Promise.all(calls)).toMatchObject([
      { data: { error: { code: 'cancelled' } } },
      { data: { error: { code: 'cancelled' } } },
    ]);
    release();
    await vault.writer.exclusively(() => undefined);
    expect(tree()).toEqual({});
  });

  it('writes nothing if the cancellation came while its plan ran', async () => {
    const { vault, tree } = openVault({});
    const cancel = new AbortController();
    const change = vault.writer.change({ tool: 'test', client: 'test', signal: cancel.signal }, (draft) => {
      setImmediate(() => cancel.abort());
      return draft.create('A.md', 'a');
    });
    await expect(change).rejects.toThrow(/aborted/);
    expect(tree()).toEqual({});
  });
});

describe('a hidden note', () => {
  it.each(['Private/Diary.md', 'Private/Renamed.md'])(
    'stays out of the history once moved to %s outside Palace',
    async (to) => {
      const { call, text, root, edit } = openVault(
        { 'Diary.md': 'Dear diary\n' },
        { set: { 'access.hidden': ['Private'] } },
      );
      await call('palace_improve', append('Diary', 'I buried the gold under the oak'));
      await call('palace_write', { path: 'Other', content: 'This one is merely deleted' });
      await call('palace_undo');
      mkdirSync(join(root, 'Private'));
      renameSync(join(root, 'Diary.md'), join(root, to));
      await edit({});
      const history = await text('palace_history');
      expect(history).not.toMatch(/gold|Diary/);
      expect(history).toContain('merely deleted');
    },
  );

  it('may be hidden by a vault that lies inside this one', async () => {
    const { call, error, edit, text } = openVault({
      'Team/Pay/A.md': 'needle',
      'Team/B.md': 'needle',
      'Pay/C.md': 'needle',
    });
    await call('palace_improve', append('A', 'salaries'));
    await edit({ 'Team/.palace.yaml': 'access: {hidden: [/Pay], read_only: [B.md]}' });
    const found = async () =>
      (await call('palace_grep', { pattern: 'needle' })).matches.map(({ path }: { path: string }) => path);
    expect(await found()).toEqual(['Pay/C.md', 'Team/B.md']);
    expect(await text('palace_history')).not.toContain('salaries');
    expect((await error('palace_read', { path: 'Team/Pay/A.md' })).code).toBe('not_found');
    expect((await error('palace_improve', append('B', 'x'))).code).toBe('read_only');
    await edit({ 'Team/.palace.yaml': 'access: [not valid' });
    expect(await found()).toEqual(['Pay/C.md']);
  });
});
