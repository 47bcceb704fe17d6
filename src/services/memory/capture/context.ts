import { join } from 'node:path';
import { type Host, dataFolder } from '../../../config/host.js';
import type { Flags } from '../../../config/settings.js';
import type { MemoryVault } from '../changes/change-memory.js';
import type { Stamp } from '../model/record.js';
import type { TranscriptEvent } from '../model/transcript.js';
import type { ResolvedSettings } from '../store/resolve-settings.js';
import type { Checkpoint } from './model/checkpoint.js';
import type { Said, Turn } from './model/statement.js';
import type { Bookmark, TrackedSession } from './tracked-sessions.js';

export interface HookSession {
  id?: string;
  cwd: string;
  transcript?: string;
  /** The transcript is whole once it has changed after this time, in ms. */
  wholeAfter?: number;
  /** By default `claude-code`. */
  agent?: string;
  /** What was said since the last call, from an agent that has no transcript. */
  events?: TranscriptEvent[];
  /** Why the session starts, in Claude Code's words: `startup`, `clear`, `resume` and so on. */
  source?: string;
}

/** What the adapter hands to a hook. */
export interface HookContext {
  host: Host;
  resolved: ResolvedSettings;
  /** The settings of another vault. */
  settingsOf: (alias: string) => Promise<ResolvedSettings>;
  /** Loads the whole program, so it is called only to write. */
  openPalace: () => Promise<WritablePalace>;
  /** With `cause`, the user is told if that will not pass by itself. */
  warn: (message: string, cause?: unknown) => void;
}

/** The running program, as far as a hook needs it to write. */
export interface WritablePalace {
  vault(): MemoryVault;
  close(): Promise<void>;
}

/** What one reading of a session gave. */
export interface Capture {
  tracked: TrackedSession;
  checkpoint: Checkpoint;
  /** When the work that it describes was done. */
  updated: Stamp;
  /** It covers only the latest turn, or nothing, so the other lines of an earlier checkpoint still stand. */
  isPartial: boolean;
  /** False if a part of the transcript was left for later. */
  isComplete: boolean;
  /** The transcript's size before it was read. */
  size: number;
  bookmark?: Bookmark;
  statements: Said[];
  /** For the language model, if one is set to find the statements. */
  turns: Turn[];
}

/** What a hook hands to the process that asks a language model. */
export interface ExtractorJob {
  flags: Flags;
  tracked: TrackedSession;
  turns: Turn[];
}

export function extractorProblemFile(host: Host): string {
  return join(dataFolder(host), 'extractor', 'problem.json');
}
