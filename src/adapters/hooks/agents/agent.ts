import type { Host } from '../../../config/host.js';
import type { JsonObject } from '../../../core/json.js';
import type { TranscriptEvent } from '../../../services/memory/index.js';
import type { HookEvent } from './events.js';

/** What an agent told a hook, in Palace's terms. */
export interface HookCall {
  id?: string;
  cwd?: string;
  transcript?: string;
  /** From an agent that writes its transcript late: the file is whole once it has changed after this time, in ms. */
  wholeAfter?: number;
  /** What has happened since the last call, from an agent whose transcript Palace does not read. */
  events?: TranscriptEvent[];
  /** Why a session starts, such as `resume` or `compact`. */
  source?: string;
  /** Only what the user typed. */
  prompt?: string;
  reply?: string;
  compacted?: string;
  /** The files that are about to change. */
  files?: string[];
}

export interface HookAnswer {
  /** For the model. */
  context?: string;
  /** For the user. */
  message?: string;
}

/** Translates between one agent's hooks and Palace's. */
export interface Agent {
  /** Undefined if the call is to be ignored. */
  read: (event: HookEvent, input: JsonObject, host: Host) => HookCall | undefined;
  /** The JSON to print. It is asked only if there is something to say. */
  write: (event: HookEvent, answer: HookAnswer) => object;
}

/** For an agent that cannot show the user a hook's message: the model is asked to pass it on. */
export function allForModel({ context, message }: HookAnswer): string {
  return [context, message && `Tell the user this once, in a line: ${message}`].filter(Boolean).join('\n\n');
}
