import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  statfsSync,
  writeFileSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';

export type Files = Record<string, string | Uint8Array>;

const endings: (() => unknown)[] = [];

/** Runs when the test file ends, latest first. */
export function atEnd(ending: () => unknown) {
  endings.push(ending);
}

export async function endAll() {
  for (const ending of endings.splice(0).reverse()) await ending();
}

export function writeFiles(root: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

let inMemory: string | undefined;

/** For a test file that writes and syncs very many files: its folders go on Linux's memory disk, if that has room. */
export function keepFoldersInMemory() {
  const disk = existsSync('/dev/shm') ? statfsSync('/dev/shm') : undefined;
  inMemory = disk && disk.bavail * disk.bsize > 2 ** 30 ? '/dev/shm' : undefined;
  atEnd(() => (inMemory = undefined));
}

export function temporaryFolder(files: Files = {}, name = 'vault') {
  const parent = realpathSync(mkdtempSync(join(inMemory ?? tmpdir(), 'palace-')));
  // A background process may still be writing. Unlike rmSync, rm looks for new files on each retry.
  atEnd(() => rm(parent, { recursive: true, force: true, maxRetries: 5 }));
  mkdirSync(join(parent, name));
  writeFiles(join(parent, name), files);
  return join(parent, name);
}

/** Every file's bytes and every folder, without Palace's own state. */
export function tree(root: string) {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).map((entry) => {
    const file = join(entry.parentPath, entry.name);
    return { path: relative(root, file), file, isFile: entry.isFile() };
  });
  const own = entries.filter(({ path }) => !/^\.palace(\/|$)/.test(path));
  return Object.fromEntries(
    own.map(({ path, file, isFile }) => [path, isFile ? readFileSync(file, 'latin1') : '(folder)']),
  );
}

/** An environment with a home folder of its own and no model. */
export function isolatedEnvironment(extra: Record<string, string> = {}): Record<string, string> {
  const home = extra.HOME ?? temporaryFolder({}, 'home');
  return {
    PATH: process.env.PATH ?? '',
    ...(process.env.TZ && { TZ: process.env.TZ }),
    HOME: home,
    USERPROFILE: home,
    PALACE_EMBED_PROVIDER: 'none',
    ...extra,
  };
}
