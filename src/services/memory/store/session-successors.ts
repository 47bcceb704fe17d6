import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_MS } from '../../../core/dates/spans.js';
import { readJson, writeJson } from './json-file.js';
import { RunningSessions } from './running-sessions.js';

interface Ending {
  cwd: string;
  at: number;
  /** The session that took its place in the same window. */
  next?: string;
}

/** At `/clear` and `/resume`, one session's last hook and the next one's first run within this time. */
const HANDOVER_MS = 15_000;
const KEPT_MS = 30 * DAY_MS;

/**
 * A server keeps the session id that it started with, but `/clear` gives its window a new one. The hooks see both, and
 * note here which followed which.
 */
export class SessionSuccessors {
  private readonly folder: string;

  constructor(private readonly stateFolder: string) {
    this.folder = join(stateFolder, 'successors');
  }

  /** The session that now runs where `id` did. */
  liveFor(id: string): string {
    const passed = new Set<string>();
    let live = id;
    for (let next: string | undefined = id; next && !passed.has(next); next = this.read(next)?.next)
      passed.add((live = next));
    return live;
  }

  noteEnd(id: string, cwd: string): void {
    if (new RunningSessions(this.stateFolder).besides().has(id)) writeJson(this.fileOf(id), { cwd, at: Date.now() });
  }

  /** `lastActive` stands in where the earlier session's last hook did not run. */
  noteStart(id: string, cwd: string, source: string | undefined, lastActive: () => string | undefined): void {
    rmSync(this.fileOf(id), { force: true });
    if (source === 'startup' || source === 'compact') return;
    const running = new RunningSessions(this.stateFolder);
    const [ended] = this.endings()
      .filter(({ at, next }) => !next && Date.now() - at < HANDOVER_MS)
      .sort((a, b) => Number(b.cwd === cwd) - Number(a.cwd === cwd) || b.at - a.at);
    const before = ended?.id ?? (source === 'clear' ? lastActive() : undefined);
    // A session that has a server of its own runs in another window.
    if (before === undefined || running.besides().has(id) || !running.handOver(before, id)) return;
    writeJson(this.fileOf(before), { cwd, at: Date.now(), next: id });
  }

  private endings(): (Ending & { id: string })[] {
    return (existsSync(this.folder) ? readdirSync(this.folder) : []).flatMap((name) => {
      const id = name.replace(/\.json$/, '');
      const ending = this.read(id);
      if (ending && Date.now() - ending.at > KEPT_MS) rmSync(this.fileOf(id), { force: true });
      return ending ? { ...ending, id } : [];
    });
  }

  private read(id: string): Ending | undefined {
    return readJson<Ending>(this.fileOf(id));
  }

  private fileOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }
}
