import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Host, absolutePath } from '../../../config/host.js';

/** Where Claude Code keeps the user's configuration. */
export function claudeFolder(host: Host): string {
  return absolutePath(host, host.env.CLAUDE_CONFIG_DIR || join(host.home, '.claude'));
}

/** The `CLAUDE.md` of a project, in either of its places, or where a new one goes. */
export function instructionsFile(root: string): string {
  const usual = join(root, 'CLAUDE.md');
  return [usual, join(root, '.claude', 'CLAUDE.md')].find(existsSync) ?? usual;
}
