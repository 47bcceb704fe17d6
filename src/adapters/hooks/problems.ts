import { readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DAY_MS } from '../../core/dates/spans.js';
import { type Host, cacheFolder } from '../../config/host.js';
import { nameFor } from '../../core/short-hash.js';
import { readJson, writeJson } from '../../services/memory/index.js';

const KEPT_MS = 7 * DAY_MS;

/** Why a session's hooks cannot work. Agents hide a hook's stderr, so each reason is shown to the user, once. */
export class SessionProblems {
  private readonly file: string;
  /** Each message, and whether the user has seen it. */
  private readonly shown: Record<string, boolean>;

  constructor(host: Host, session: string) {
    this.file = join(cacheFolder(host), 'hook-problems', `${nameFor(session)}.json`);
    this.shown = readJson(this.file) ?? {};
  }

  add(message: string): void {
    if (message in this.shown) return;
    this.shown[message] = false;
    this.save();
  }

  /** What the user has not seen. If that cannot be remembered, only a session's start says it. */
  takeUnseen(isStart: boolean): string[] {
    const unseen = Object.keys(this.shown).filter((message) => !this.shown[message]);
    if (unseen.length === 0) return [];
    for (const message of unseen) this.shown[message] = true;
    return this.save() || isStart ? unseen : [];
  }

  private save(): boolean {
    try {
      writeJson(this.file, this.shown);
      for (const name of readdirSync(dirname(this.file))) {
        const other = join(dirname(this.file), name);
        if (Date.now() - statSync(other).mtimeMs > KEPT_MS) rmSync(other);
      }
      return true;
    } catch {
      return false;
    }
  }
}
