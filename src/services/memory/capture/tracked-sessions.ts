import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_MS } from '../../../core/dates/spans.js';
import { type Host, dataFolder } from '../../../config/host.js';
import { messageOf } from '../../../core/errors.js';
import { type Identity, type Project, projectFor } from '../model/project.js';
import type { MemorySnapshot } from '../model/snapshot.js';
import type { TranscriptEvent } from '../model/transcript.js';
import { type Stamp, textOrder } from '../model/record.js';
import { nameFor } from '../../../core/short-hash.js';
import { readJson, writeJson } from '../store/json-file.js';

/** What hooks know of a session that has not been saved to its end. */
export interface TrackedSession {
  id: string;
  /** Absent for Claude Code. */
  agent?: string;
  cwd: string;
  identity?: Identity;
  /** Absent where capture is off. */
  transcript?: string;
  started: Stamp;
  active: Stamp;
  /** The transcript's size at the last checkpoint, and when that was. */
  saved?: { size: number; at: Stamp };
  ended?: boolean;
  /** Tool calls since the agent last saved something, or was asked to. */
  unsavedCalls?: number;
  /** For an agent with no transcript: the prompts that await their reply, without secrets and private text. */
  waiting?: TranscriptEvent[];
  /** One of its prompts had private text, which any later reply may repeat. */
  hadPrivate?: boolean;
}

/** How far a transcript has been read. It holds none of the conversation. */
export interface Bookmark {
  file: string;
  offset: number;
  /** The byte ranges of earlier lines that are still needed. */
  kept: [start: number, end: number][];
}

export const CLAUDE_CODE = 'claude-code';

/** Claude Code has deleted a transcript by then. */
const KEPT_MS = 45 * DAY_MS;

/** Kept apart from the index, so that deleting that never loses a killed session. */
export class TrackedSessions {
  private readonly folder: string;

  constructor(host: Host, vaultRoot: string) {
    this.folder = join(dataFolder(host), 'sessions', nameFor(vaultRoot));
  }

  get(id: string): TrackedSession | undefined {
    const tracked = readJson<TrackedSession>(join(this.folder, `${id}.json`));
    return tracked?.id === id && typeof tracked.active === 'string' ? tracked : undefined;
  }

  put(tracked: TrackedSession): void {
    writeJson(join(this.folder, `${tracked.id}.json`), tracked);
  }

  remove(id: string): void {
    rmSync(join(this.folder, `${id}.json`), { force: true });
  }

  /** The sessions whose transcripts hold something unsaved, latest first. Old files are cleared away. */
  unsaved(): TrackedSession[] {
    return this.all().filter(
      (tracked) => hasGrown(tracked) || tracked.waiting || (tracked.ended && sizeOf(tracked) > 0),
    );
  }

  /** The session other than `own` that was active in a folder last. */
  lastActive(cwd: string, own: string): string | undefined {
    return this.all().find((tracked) => tracked.cwd === cwd && tracked.id !== own)?.id;
  }

  private all(): TrackedSession[] {
    const sessions = (existsSync(this.folder) ? readdirSync(this.folder) : []).flatMap((name) => {
      const file = join(this.folder, name);
      if (Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > KEPT_MS)
        rmSync(file, { force: true });
      return (name.endsWith('.json') && this.get(name.slice(0, -5))) || [];
    });
    return sessions.sort((a, b) => textOrder(b.active, a.active));
  }

  /** It outlasts the session's end, so that a resumed session is not captured twice. */
  bookmark(id: string): Bookmark | undefined {
    return readJson<Bookmark>(join(this.folder, `${id}.read`));
  }

  setBookmark(id: string, bookmark: Bookmark): void {
    writeJson(join(this.folder, `${id}.read`), bookmark);
  }

  /** Marks for the lines that a session has been shown. They outlast its end, since it may be resumed. */
  shown(id: string): string[] {
    const marks = readJson<string[]>(join(this.folder, `${id}.shown`));
    return Array.isArray(marks) ? marks : [];
  }

  setShown(id: string, marks: readonly string[]): void {
    writeJson(join(this.folder, `${id}.shown`), marks);
  }
}

export function sizeOf({ transcript }: TrackedSession): number {
  return transcript === undefined ? 0 : (statSync(transcript, { throwIfNoEntry: false })?.size ?? 0);
}

export function hasGrown(tracked: TrackedSession): boolean {
  return sizeOf(tracked) > (tracked.saved?.size ?? 0);
}

export function projectOf({ identity }: TrackedSession, snapshot: MemorySnapshot): Project | undefined {
  return identity && projectFor(identity, snapshot.projects());
}

/** Only warns on failure: the briefing is still given if the home folder cannot be written. */
export function attempt(warn: (message: string) => void, work: () => void): void {
  try {
    work();
  } catch (error) {
    warn(`The session could not be noted: ${messageOf(error)}`);
  }
}
