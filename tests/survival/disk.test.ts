import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder, tree, writeFiles } from '../support/folders.js';
import { startServer } from '../support/process.js';
import { openVault } from '../support/vault.js';
import { faultyServer } from './faulty-server.js';

const notes = { 'A.md': 'needle [[B]]\n', 'B.md': 'needle\n', 'Sub/C.md': 'needle [[B]]\n' };

describe('a failing disk', () => {
  it('changes nothing when it fills up in the middle of a move, and works again once there is room', async () => {
    const root = temporaryFolder(notes);
    const server = await faultyServer(root);
    await server.call('palace_vaults');
    server.fail({ calls: ['writeFileSync'], after: 1, then: 'ENOSPC' });
    expect(await server.result('palace_move', { path: 'B', to: 'D' })).toMatchObject({
      isError: true,
      text: expect.stringMatching(/will be rolled back.*disk is full/),
    });
    // The rollback needs room too, so it ends when there is some.
    server.mend();
    await expect.poll(() => tree(root)).toEqual({ ...notes, Sub: '(folder)' });
    expect((await server.call('palace_move', { path: 'B', to: 'D' })).updated).toHaveLength(2);
  });

  it.each([
    ['ENOSPC', 'disk is full'],
    ['EACCES', 'Permission is denied'],
  ])('makes a change whole, or says why it made none, whichever system call gives %s', async (then, advice) => {
    const root = temporaryFolder(notes);
    const server = await faultyServer(root);
    const operations = [
      { tool: 'palace_write', arguments: { path: 'New/E', content: 'new' } },
      { tool: 'palace_move', arguments: { path: 'B', to: 'New/D' } },
    ];
    const before = tree(root);
    await server.call('palace_bulk', { operations });
    const whole = tree(root);
    await server.call('palace_undo');
    let refusals = 0;
    for (let after = 0, struck = true; struck; after++) {
      server.fail({ after, once: true, then });
      const { isError, text } = await server.result('palace_bulk', { operations });
      struck = server.hasStruck();
      server.mend();
      expect({ after, files: tree(root) }).toEqual({ after, files: isError ? before : whole });
      if (isError && ++refusals) expect(text).toContain(advice);
      else await server.call('palace_undo');
    }
    expect(refusals).toBeGreaterThan(10);
  });

  it('needs no room to get over a crash that came before anything was written', async () => {
    const root = temporaryFolder(notes);
    const crashing = await faultyServer(root);
    await crashing.call('palace_vaults');
    crashing.fail({ calls: ['writeFileSync'], then: 'kill' });
    await expect(crashing.result('palace_write', { path: 'B', content: 'x', on_conflict: 'append' })).rejects.toThrow();
    const server = await faultyServer(root, {}, { calls: ['writeFileSync'], then: 'ENOSPC' });
    expect((await server.call('palace_grep', { pattern: 'needle' })).total).toBe(3);
    expect(tree(root)).toEqual({ ...notes, Sub: '(folder)' });
  });

  it('writes nothing that a full journal cannot record, and loses nothing to a full index', async () => {
    const { call, error, vault, tree: files } = openVault({ 'A.md': 'a' });
    await call('palace_write', { path: 'B', content: 'b' });
    // SQLite takes a maximum below a file's size for that size, and past it reports a full disk.
    const allow = (name: string, pages: number) =>
      vault.database(name, []).connection.pragma(`max_page_count = ${pages}`);
    const long = { path: 'A', content: 'needle '.repeat(20_000), on_conflict: 'overwrite' };
    allow('journal', 1);
    expect((await error('palace_write', long)).message).toContain('disk is full');
    expect(files()).toEqual({ 'A.md': 'a', 'B.md': 'b' });
    allow('journal', 1e6);
    allow('index', 1);
    await call('palace_write', long);
    expect(files()['A.md']).toBe(long.content);
    expect((await error('palace_grep', { pattern: 'needle' })).message).toContain('disk is full');
    allow('index', 1e6);
    expect((await call('palace_grep', { pattern: 'needle' })).matches).toMatchObject([{ path: 'A.md' }]);
  });

  it('names a file that may not be read, indexes the rest, and reads it once it may', async () => {
    const root = temporaryFolder(notes);
    const server = await faultyServer(root, {}, { calls: ['readFileSync'], path: 'B.md', then: 'EACCES' });
    expect((await server.call('palace_grep', { pattern: 'needle' })).total).toBe(2);
    expect((await server.result('palace_read', { path: 'B' })).text).toContain('Permission is denied');
    expect((await server.result('palace_health')).text).toMatch(/B\.md.*Permission is denied/);
    await server.stop();
    expect((await (await faultyServer(root)).call('palace_grep', { pattern: 'needle' })).total).toBe(3);
  });

  it('does not take a folder that may not be listed for deleted', async () => {
    const root = temporaryFolder(notes);
    const first = await faultyServer(root);
    await first.call('palace_vaults');
    await first.stop();
    const server = await faultyServer(root, {}, { calls: ['readdirSync'], path: 'Sub', then: 'EACCES' });
    expect((await server.call('palace_grep', { pattern: 'needle' })).total).toBe(3);
    expect((await server.result('palace_health')).text).toContain('cannot be listed');
  });

  it("scans at intervals, and says so, when the watcher's limit is reached", async () => {
    const root = temporaryFolder(notes);
    const server = await faultyServer(root, {}, { calls: ['watch'], then: 'ENOSPC' });
    await expect.poll(server.stderr).toContain('max_user_watches');
    for (const word of ['first', 'second']) {
      writeFiles(root, { 'Sub/C.md': word });
      await expect.poll(async () => (await server.call('palace_grep', { pattern: word })).total).toBe(1);
    }
  });

  it('keeps what an editor writes in the instant before a note is replaced', async () => {
    const root = temporaryFolder(notes);
    const server = await faultyServer(root);
    server.fail({ calls: ['renameSync'], path: 'B.md', once: true, then: 'append' });
    expect((await server.result('palace_write', { path: 'B', content: 'mine', on_conflict: 'append' })).text).toContain(
      '"conflict"',
    );
    expect(tree(root)['B.md']).toBe('needle\nfrom the editor\n');
  });
});

describe('a running server', () => {
  const finds = (server: Awaited<ReturnType<typeof startServer>>, pattern: string) =>
    expect.poll(async () => (await server.call('palace_grep', { pattern })).total);

  it('says that its vault has gone, takes no leftover folder for it, and goes on when it returns', async () => {
    const root = temporaryFolder(notes);
    const server = await startServer(root);
    const { change_id } = await server.call('palace_write', { path: 'E', content: 'needle' });
    renameSync(root, `${root}-away`);
    expect((await server.result('palace_read', { path: 'E' })).text).toContain('Connect its drive');
    await expect.poll(server.stderr).toContain('Connect its drive');
    expect(existsSync(root)).toBe(false);
    mkdirSync(join(root, '.palace'), { recursive: true });
    expect((await server.result('palace_list')).text).toContain('Connect its drive');
    expect((await server.result('palace_write', { path: 'F', content: 'astray' })).text).toContain('Connect its drive');
    expect(tree(root)).toEqual({});
    writeFiles(`${root}-away`, { 'B.md': 'meanwhile' });
    rmSync(root, { recursive: true });
    renameSync(`${root}-away`, root);
    await finds(server, 'meanwhile').toBe(1);
    writeFiles(root, { 'B.md': 'afterwards' });
    await finds(server, 'afterwards').toBe(1);
    expect((await server.call('palace_undo', { change_id })).restored).toEqual(['E.md']);
  });

  it('names a symbolic link that loops, and indexes each note once, even where the settings list the link', async () => {
    const root = temporaryFolder({ ...notes, '.palace.yaml': 'access: {linked_folders: [Listed, Sub/Top]}' });
    const links = {
      'Self.md': 'Self.md',
      Ping: 'Pong',
      Pong: 'Ping',
      Listed: 'Listed',
      'Sub/Up': '..',
      'Sub/Top': '..',
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(root, path));
    const server = await startServer(root);
    for (const path of ['Self.md', 'Ping/A.md']) {
      expect((await server.result('palace_read', { path })).text).toContain('broken or loops');
      expect((await server.result('palace_write', { path, content: 'x' })).text).toContain('broken or loops');
    }
    expect((await server.call('palace_grep', { pattern: 'needle' })).total).toBe(3);
    for (const word of ['first', 'second']) {
      writeFiles(root, { 'Sub/C.md': word });
      await finds(server, word).toBe(1);
    }
  });
});
