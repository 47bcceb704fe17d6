import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FolderWatch } from '../../../src/services/index/folder-watch.js';
import { type Files, isolatedEnvironment, temporaryFolder, writeFiles } from '../../support/folders.js';
import { openVault } from '../../support/vault.js';
import { rebuiltSnapshot, snapshot } from './snapshot.js';

type Opened = ReturnType<typeof openVault>;

const holding = async ({ call }: Opened, pattern: string) =>
  (await call('palace_grep', { pattern })).matches.map(({ path }) => path);

/** Returns once the watcher has been seen to work, so that what follows is not caught by its first scan. */
async function watched(files: Files | string) {
  const opened = openVault(files, { serve: true });
  for (const word of ['first', 'second']) {
    await opened.call('palace_list');
    writeFiles(opened.root, { 'Probe.md': word });
    await expect.poll(() => holding(opened, word)).toEqual(['Probe.md']);
  }
  return opened;
}

describe('a running server', () => {
  it('follows a save by rename, a new folder, a renamed folder, a marker file and a deletion', async () => {
    const opened = await watched({ 'a/One.md': 'old [[Two]]' });
    const { root } = opened;
    const settles = (paths: string[]) => expect.poll(() => holding(opened, 'needle')).toEqual(paths);
    writeFiles(root, { 'a/One.md~': 'needle [[Two]]' });
    renameSync(join(root, 'a/One.md~'), join(root, 'a/One.md'));
    await settles(['a/One.md']);
    writeFiles(root, { 'b/c/Two.md': 'needle' });
    await settles(['a/One.md', 'b/c/Two.md']);
    renameSync(join(root, 'b'), join(root, 'd'));
    await settles(['a/One.md', 'd/c/Two.md']);
    writeFiles(root, { 'd/c/Three.md': 'needle', 'a/.palace-ignore': '' });
    await settles(['d/c/Three.md', 'd/c/Two.md']);
    rmSync(join(root, 'd'), { recursive: true });
    rmSync(join(root, 'a/.palace-ignore'));
    await settles(['a/One.md']);
    expect(await snapshot(opened, ['needle'])).toEqual(await rebuiltSnapshot(root, ['needle']));
  });

  it('goes on following a folder that was deleted and made again', async () => {
    const opened = await watched({ 'a/One.md': 'old' });
    for (const word of ['alpha', 'beta']) {
      rmSync(join(opened.root, 'a'), { recursive: true });
      writeFiles(opened.root, { 'a/One.md': word });
      await expect.poll(() => holding(opened, word)).toEqual(['a/One.md']);
      await new Promise((resolve) => setTimeout(resolve, 3500));
      writeFiles(opened.root, { 'a/One.md': `${word} later` });
      await expect.poll(() => holding(opened, `${word} later`), { timeout: 15_000 }).toEqual(['a/One.md']);
    }
  });

  it('equals a rebuild after git changes 2,000 files', async () => {
    const version = (word: string, shift: number) =>
      Object.fromEntries(
        Array.from({ length: 2000 }, (_, n) => [`f${(n % 20) + shift}/N${n}.md`, `${word} [[N${n + 1}]]`]),
      );
    const first = openVault(version('before', 0));
    const git = (...args: string[]) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
        cwd: first.root,
        env: isolatedEnvironment(),
        stdio: 'ignore',
      });
    for (const args of [
      ['init', '-b', 'one'],
      ['add', '.'],
      ['commit', '-m', 'one'],
      ['checkout', '-b', 'two'],
      ['rm', '-r', '.'],
    ])
      git(...args);
    writeFiles(first.root, version('after', 10));
    for (const args of [
      ['add', '.'],
      ['commit', '-m', 'two'],
    ])
      git(...args);
    const opened = await watched(first.root);
    git('checkout', 'one');
    const counts = () =>
      Promise.all(['before', 'after'].map(async (pattern) => (await opened.call('palace_grep', { pattern })).total));
    await expect.poll(counts).toEqual([2000, 0]);
    expect(await snapshot(opened, [])).toEqual(await rebuiltSnapshot(opened.root, []));
  });

  it('shows chokidar the folders and none of the files', async () => {
    const root = temporaryFolder({ 'a/One.md': '', 'a/b/Two.md': '', 'Three.md': '' });
    const asked = new Set<string>();
    const watch = new FolderWatch({ ignored: (path) => !asked.add(relative(root, path)) }).add(root);
    await once(watch, 'ready');
    await watch.close();
    expect([...asked].sort()).toEqual(['', 'a', join('a', 'b')]);
  });

  it('takes over the watching when the elected one stops', async () => {
    const leader = await watched({});
    const follower = openVault(leader.root, { serve: true });
    await follower.call('palace_list');
    await leader.close();
    writeFiles(leader.root, { 'A.md': 'needle' });
    await expect.poll(() => holding(follower, 'needle')).toEqual(['A.md']);
  });
});
