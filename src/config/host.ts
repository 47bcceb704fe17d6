import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Everything Palace takes from the machine, so that a test or an embedding program can supply its own. */
export interface Host {
  env: Record<string, string | undefined>;
  home: string;
  cwd: string;
  platform: NodeJS.Platform;
  now: () => Date;
}

/** `PALACE_NOW` starts the clock at another moment, to replay a day or to test through real processes. */
export function thisHost(env: Host['env'] = process.env): Host {
  const shift = Date.parse(env.PALACE_NOW ?? '') - Date.now() || 0;
  return {
    env,
    home: homedir(),
    cwd: process.cwd(),
    platform: process.platform,
    now: () => new Date(Date.now() + shift),
  };
}

export function absolutePath(host: Host, path: string, base = host.cwd): string {
  return resolve(
    base,
    path.replace(/^~(?=$|[\\/])/, () => host.home),
  );
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** False also for a path that cannot be looked at. */
export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** For what can be made again. */
export function cacheFolder({ env, home, platform }: Host): string {
  if (env.XDG_CACHE_HOME) return join(env.XDG_CACHE_HOME, 'palace');
  if (platform === 'win32') return join(env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'), 'palace', 'Cache');
  return join(home, platform === 'darwin' ? 'Library/Caches' : '.cache', 'palace');
}

/** For what has to last. */
export function dataFolder({ env, home, platform }: Host): string {
  if (env.XDG_DATA_HOME) return join(env.XDG_DATA_HOME, 'palace');
  if (platform === 'win32') return join(env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'), 'palace', 'Data');
  return join(home, platform === 'darwin' ? 'Library/Application Support' : '.local/share', 'palace');
}

export function globalFile(host: Host): string {
  return absolutePath(host, host.env.PALACE_CONFIG_PATH || join(host.home, '.config', 'palace', 'config.yaml'));
}
