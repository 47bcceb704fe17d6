import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { palacePlugin } from '../../../src/adapters/opencode/plugin.js';
import { jsonLines, repository } from '../../services/memory/workplace.js';
import { isolatedEnvironment, writeFiles } from '../../support/folders.js';
import { PROGRAM, runCli } from '../../support/process.js';
import { type Json, openVault } from '../../support/vault.js';

const RULE = 'From now on, never push directly to the release branch.';

async function workplace() {
  const vault = openVault();
  const cwd = repository('app');
  await vault.call('palace_remember', { text: 'The payroll export needs UTF-16', project: cwd });
  const hook = async (agent: string, event: string, input: object, root = vault.root) => {
    const options = { env: { HOME: vault.home }, input: JSON.stringify(input) };
    const { stdout, code } = await runCli(['hook', event, '--agent', agent, '--vault', root], options);
    return code === 0 && stdout !== '' ? JSON.parse(stdout) : code;
  };
  const memories = () => vault.text('palace_remember', { action: 'list', project: cwd });
  return { ...vault, cwd, hook, memories, all: () => JSON.stringify(vault.tree()) };
}

const notes = expect.stringMatching(/^<palace-notes>[^]*payroll export/);

describe("each agent's hooks", () => {
  it('answer in its own form, with no other key', async () => {
    const { hook, cwd } = await workplace();
    const prompt = 'Change the payroll export';
    const answers = await Promise.all([
      ...['codex', 'gemini', 'copilot'].map((agent) => hook(agent, 'prompt', { session_id: agent, cwd, prompt })),
      hook('cursor', 'session-start', { conversation_id: 'one', workspace_roots: [cwd] }),
      hook('cursor', 'prompt', { conversation_id: 'two', workspace_roots: [cwd], prompt }),
    ]);
    expect(answers).toEqual([
      { hookSpecificOutput: { hookEventName: 'UserPromptSubmit', additionalContext: notes } },
      { hookSpecificOutput: { hookEventName: 'BeforeAgent', additionalContext: notes } },
      { additionalContext: notes },
      { additional_context: notes },
      { continue: true, additional_context: notes },
    ]);
  });

  it('stay silent for words that the user did not type', async () => {
    const { hook, cwd } = await workplace();
    const input = { session_id: 'one', cwd, prompt: 'Change the payroll export' };
    const answers = await Promise.all([
      hook('claude-code', 'prompt', { ...input, source: 'loop_wakeup' }),
      hook('codex', 'prompt', { ...input, agent_id: 'helper' }),
      hook('gemini', 'prompt', { ...input, prompt: `<hook_context>${input.prompt}</hook_context>\n\nHello` }),
      hook('clippy', 'prompt', input),
    ]);
    expect(answers).toEqual([0, 0, 0, 0]);
  });

  it('report a failure through the model where the agent shows no message', async () => {
    const { hook, root } = await workplace();
    expect(await hook('copilot', 'session-start', { session_id: 'one' }, join(root, 'gone'))).toEqual({
      additionalContext: expect.stringMatching(/^Tell the user.*gone/),
    });
  });
});

describe('a rule is captured', () => {
  it("from Cursor's events, without private text or its repeat in the reply", async () => {
    const { hook, cwd, memories, all } = await workplace();
    const input = { conversation_id: 'one', workspace_roots: [cwd] };
    await hook('cursor', 'prompt', { ...input, prompt: `${RULE} <private>the door code is 48151623</private>` });
    await hook('cursor', 'pre-edit', { ...input, tool_name: 'Write', tool_input: { file_path: join(cwd, 'door.ts') } });
    await hook('cursor', 'stop', { ...input, text: 'The door opens with 48151623 now.' });
    await hook('cursor', 'session-end', input);
    expect(await memories()).toContain('release branch');
    expect(all()).toContain('door.ts');
    expect(all()).not.toContain('4815');
    await hook('cursor', 'prompt', { ...input, conversation_id: 'two', prompt: 'Rewrite the invoice exporter' });
    await hook('cursor', 'stop', { ...input, conversation_id: 'two', text: 'The exporter is half done.' });
    expect(all()).toContain('half done');
  });

  it("from Copilot's transcript at the session's end, which does not name it", async () => {
    const { hook, cwd, home, memories } = await workplace();
    writeFiles(home, {
      '.copilot/session-state/one/events.jsonl': jsonLines([{ type: 'user.message', data: { content: RULE } }]),
    });
    await hook('copilot', 'session-end', { session_id: 'one', cwd });
    expect(await memories()).toContain('release branch');
  });

  it.each([
    ['is not there yet', []],
    ['lacks the last turn', ['Good morning.']],
  ])("by the next session if Copilot's transcript %s at the end", async (_state, early) => {
    const { hook, cwd, home, memories } = await workplace();
    const file = '.copilot/session-state/one/events.jsonl';
    const write = (prompts: string[]) =>
      writeFiles(home, { [file]: jsonLines(prompts.map((content) => ({ type: 'user.message', data: { content } }))) });
    if (early.length > 0) {
      write(early);
      utimesSync(join(home, file), new Date(0), new Date(0));
    }
    await hook('copilot', 'session-end', { session_id: 'one', cwd, timestamp: new Date().toISOString() });
    write([...early, RULE]);
    const { additionalContext } = await hook('copilot', 'session-start', { session_id: 'two', cwd });
    expect(additionalContext).toContain('release branch');
    expect(await memories()).toContain('release branch');
  });

  it("by OpenCode's plug-in, from the user and not from a subagent or an attached file", async () => {
    const { cwd, root, home, memories } = await workplace();
    // The plug-in's hooks inherit this process's environment.
    for (const name of Object.keys(process.env).filter((each) => /^(XDG|PALACE|OBSIDIAN)_/.test(each)))
      vi.stubEnv(name, undefined);
    for (const [name, value] of Object.entries(isolatedEnvironment({ HOME: home }))) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const plugin: Json = await palacePlugin([process.execPath, PROGRAM, '--agent', 'opencode', '--vault', root])({
      directory: cwd,
      client: {
        session: { get: async ({ path }) => ({ data: { parentID: path.id === 'sub' ? 'main' : undefined } }) },
        tui: { showToast: async () => undefined },
      },
    });
    const other = { type: 'text', text: 'From now on, always answer in Latin.' };
    await plugin['chat.message'](
      { sessionID: 'main' },
      {
        parts: [
          { type: 'text', text: RULE },
          { ...other, synthetic: true },
        ],
      },
    );
    await plugin['chat.message']({ sessionID: 'sub' }, { parts: [other] });
    const system = ['You are OpenCode.'];
    await plugin['experimental.chat.system.transform']({ sessionID: 'main' }, { system });
    expect(system).toEqual([expect.stringMatching(/^You are OpenCode[^]*payroll export/)]);
    await plugin.dispose();
    expect(await memories()).toContain('release branch');
    expect(await memories()).not.toContain('Latin');
  });
});
