import { type Host, absolutePath, thisHost } from '../../config/host.js';
import type { Flags } from '../../config/settings.js';
import { codeOf, messageOf } from '../../core/errors.js';
import { Hooks, SESSION_ID, cachedSettings } from '../../services/memory/index.js';
import { loadSqlite } from '../../services/system/index.js';
import type { HookAnswer, HookCall } from './agents/agent.js';
import { agentNamed } from './agents/all.js';
import { type HookEvent, eventNamed } from './agents/events.js';
import { readArguments, readInput } from './input.js';
import { SessionProblems } from './problems.js';

type Call = HookCall & { event: HookEvent; agent: string };

/** `palace hook <event>`. The exit code is always 0, because any other shows the user an error or blocks the prompt. */
export async function main(args: string[]): Promise<number> {
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (said.size < said.add(message).size) process.stderr.write(`palace hook: ${message.replace(/\s+/g, ' ')}\n`);
  };
  try {
    const { event: named, agent, flags } = readArguments(args);
    const [input, host, adapter] = [await readInput(), thisHost(), agentNamed(agent)];
    const event = eventNamed(named ?? String(input.hook_event_name ?? ''));
    const call = adapter.read(event, input, host);
    const answer = call && (await respond({ ...call, event, agent }, host, flags, warn));
    if (answer?.context || answer?.message)
      process.stdout.on('error', () => undefined).write(`${JSON.stringify(adapter.write(event, answer))}\n`);
  } catch (error) {
    warn(messageOf(error));
  }
  return 0;
}

async function respond(call: Call, host: Host, flags: Flags, warn: (message: string) => void): Promise<HookAnswer> {
  const problems = new SessionProblems(host, call.id ?? String(process.pid));
  const fail = (error: unknown): void => {
    warn(messageOf(error));
    problems.add(messageOf(error));
  };
  try {
    // Without SQLite a hook can still read the notes, but nothing can be saved.
    loadSqlite();
  } catch (error) {
    fail(error);
  }
  let context: string | undefined;
  try {
    const hooks = new Hooks({
      host,
      resolved: await cachedSettings(host, flags),
      settingsOf: (alias) => cachedSettings(host, flags, alias),
      openPalace: async () => (await import('./open-palace.js')).openPalace(host, flags, warn),
      warn: (message, cause) => (isLasting(cause) ? fail(cause) : warn(message)),
    });
    context = await run(hooks, call, host);
  } catch (error) {
    fail(error);
  }
  const isStart = call.event === 'SessionStart';
  const unseen = isStart || call.event === 'UserPromptSubmit' ? problems.takeUnseen(isStart) : [];
  return { context, message: unseen.length > 0 ? `Palace: ${unseen.join(' ')}` : undefined };
}

/** Whether the next try will fail too, as with a full disk. A vault that is only busy is no reason to tell the user. */
function isLasting(error: unknown): boolean {
  return !/^(|unavailable|cancelled|conflict|SQLITE_BUSY.*)$/.test(codeOf(error));
}

/** Returns what the model is to be told. */
async function run(hooks: Hooks, call: Call, host: Host): Promise<string | undefined> {
  const { event, agent, transcript, wholeAfter, events, reply, compacted } = call;
  const cwd = call.cwd ?? (host.env.CLAUDE_PROJECT_DIR || host.cwd);
  const session = { id: SESSION_ID.exec(call.id ?? '')?.[0], cwd, agent, transcript, wholeAfter, events };
  // The nudge is Palace's own request, so it stands outside the notes.
  const withNudge = (notes: string, isCompacting = false): string | undefined =>
    [asNotes(notes), hooks.checkpoints.nudge(session, isCompacting)].filter(Boolean).join('\n') || undefined;
  if (event === 'SessionStart')
    return withNudge(
      await hooks.start({ ...session, source: call.source }, call.source === 'resume'),
      call.source === 'compact',
    );
  if (event === 'UserPromptSubmit' || event === 'PreToolUse') {
    if (events?.length) await hooks.checkpoints.take(session, 'turn', {});
    if (event === 'UserPromptSubmit') return withNudge(await hooks.prompt(session, call.prompt ?? ''));
    return asNotes(
      await hooks.beforeEdit(
        session,
        (call.files ?? []).map((file) => absolutePath(host, file, cwd)),
      ),
    );
  }
  const moment = event === 'Stop' ? 'turn' : event === 'SessionEnd' ? 'end' : 'compaction';
  await hooks.checkpoints.take(session, moment, { reply, compacted });
  return undefined;
}

/** A note must not be able to close the tag, or an agent's own, and go on as if it were something else. */
function asNotes(notes: string): string | undefined {
  const inert = notes.replace(/<(?=\/?(palace-notes|system[-_]reminder|hook_context))/gi, '‹');
  return notes === '' ? undefined : `<palace-notes>\n${inert}\n</palace-notes>`.toWellFormed();
}
