import type { Flags } from '../../config/settings.js';

/** Claude Code's name for each event. */
const EVENTS = ['SessionStart', 'UserPromptSubmit', 'Stop', 'PreCompact', 'PostCompact', 'SessionEnd'] as const;
export type HookEvent = (typeof EVENTS)[number];

export type HookInput = Partial<
  Record<
    | 'session_id'
    | 'transcript_path'
    | 'cwd'
    | 'hook_event_name'
    | 'source'
    | 'prompt'
    | 'last_assistant_message'
    | 'compact_summary',
    string
  >
>;

const SHORT: Record<string, HookEvent> = {
  start: 'SessionStart',
  prompt: 'UserPromptSubmit',
  userprompt: 'UserPromptSubmit',
  end: 'SessionEnd',
};
const STDIN_PATIENCE_MS = 1000;

export function eventNamed(given = ''): HookEvent {
  const word = given.toLowerCase().replace(/[-_]/g, '');
  const event =
    EVENTS.find((name) => name.toLowerCase() === word) ?? (Object.hasOwn(SHORT, word) ? SHORT[word] : undefined);
  if (event) return event;
  throw new Error(`"${given}" is no event. Use session-start, prompt, stop, pre-compact, post-compact or session-end.`);
}

/** The few global flags that matter to a hook, read without the command line's parser. */
export function readArguments(args: readonly string[]): { event?: string; flags: Flags } {
  const flags = {
    vaults: [] as string[],
    set: {} as Record<string, string>,
    config: undefined as string | undefined,
    sample: args.includes('--sample'),
  };
  const words: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const [, name, inline] = /^--(vault|config|set|log-level)(?:=(.*))?$/s.exec(args[at] ?? '') ?? [];
    const value = name === undefined ? (args[at] ?? '') : (inline ?? args[++at] ?? '');
    if (name === 'vault') flags.vaults.push(value);
    else if (name === 'config') flags.config = value;
    else if (name === 'set') flags.set[value.split('=')[0] ?? ''] = value.slice(value.indexOf('=') + 1);
    else if (name === undefined && !value.startsWith('-')) words.push(value);
  }
  return { event: words[1], flags };
}

export async function readInput(): Promise<HookInput> {
  const text = await new Promise<string>((resolve) => {
    const chunks: Buffer[] = [];
    const finish = (): void => {
      clearTimeout(timer);
      process.stdin.destroy();
      resolve(Buffer.concat(chunks).toString());
    };
    // A caller that never closes the pipe must not hang the session.
    const timer = setTimeout(finish, STDIN_PATIENCE_MS);
    process.stdin
      .on('data', (chunk: Buffer) => chunks.push(chunk) && timer.refresh())
      .on('end', finish)
      .on('error', finish);
  });
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.trim());
  } catch {
    // The parser's message quotes the input, which may be private.
  }
  const fields = typeof parsed === 'object' && parsed !== null && !Array.isArray(parsed) ? Object.entries(parsed) : [];
  const given = fields.filter(([, value]) => typeof value === 'string' && value !== '');
  if (given.length === 0)
    throw new Error('Expected the JSON object that Claude Code sends on stdin. Nothing was done.');
  return Object.fromEntries(given) as HookInput;
}
