import { describe, expect, it } from 'vitest';
import { openVault } from '../../support/vault.js';

function tasks() {
  let now = Date.parse('2026-03-02T09:00:00');
  const vault = openVault({}, { now: () => new Date(now) });
  return {
    ...vault,
    wait: (hours: number) => (now += hours * 3_600_000),
    task: (action: string, input: object = {}) => vault.call('palace_task', { action, ...input }),
  };
}

describe('long tasks', () => {
  it('have a folder that a later session resumes from, until they are complete', async () => {
    const { task, tree, text, error } = tasks();
    const input = {
      name: 'Move DB',
      next: 'Dump the schema',
      files: ['db/schema.sql'],
      note: 'Use the replica',
      steps: ['Dump', 'Load'],
    };
    await task('create', input);
    expect(
      Object.keys(tree())
        .filter((path) => path.endsWith('.md'))
        .sort(),
    ).toEqual(['CHECKLIST', 'DOCS', 'RESUME'].map((name) => `Tasks/Move DB/${name}.md`));
    expect((await task('create', input)).change_id).toBeNull();
    await task('heartbeat', { name: 'move db', next: 'Load the dump' });
    expect(await task('resume')).toMatchObject({
      next_step: { step: 'Load the dump' },
      long_tasks: [{ key_files: ['db/schema.sql'], restart_note: 'Use the replica', open_steps: ['Dump', 'Load'] }],
    });
    expect(await text('palace_context')).toContain('Move DB, next: Load the dump');
    await task('complete', { name: 'Move DB' });
    expect(await text('palace_context')).not.toContain('Move DB');
    expect((await error('palace_task', { action: 'resume', name: 'Move BD' })).message).toContain(
      'Did you mean "Move DB"',
    );
  });

  it.each([
    ['Move DB', 'move db'],
    ['CI/CD', 'CI/CD'],
  ])('say so when %s is created again as %s', async (first, again) => {
    const { task, text } = tasks();
    await task('create', { name: first, next: 'Dump the schema' });
    expect(await text('palace_task', { action: 'create', name: again, next: 'Load the dump' })).toContain(
      `"${again}" exists and keeps its state.`,
    );
  });

  it('are not watched into being: with none, nothing is written', async () => {
    expect((await tasks().task('watch')).change_id).toBeNull();
  });

  it('are found by the path that a result gave', async () => {
    const { task } = tasks();
    const { path } = await task('create', { name: 'Move DB', next: 'Dump the schema' });
    expect((await task('arm', { path: 'Tasks/Move DB' })).long_tasks[0].armed).toBe(true);
    expect((await task('heartbeat', { text: 'Move DB', next: 'Load' })).path).toBe(path);
    expect((await task('complete', { path })).long_tasks[0].status).toBe('complete');
  });

  it('are stale after 24 hours, or with no next action', async () => {
    const { task, wait } = tasks();
    await task('create', { name: 'A', next: 'Write the parser' });
    await task('create', { name: 'B' });
    wait(23);
    expect([(await task('validate', { name: 'A' })).valid, (await task('validate', { name: 'B' })).valid]).toEqual([
      true,
      false,
    ]);
    wait(2);
    expect((await task('validate', { name: 'A' })).long_tasks[0].stale).toBe('no heartbeat for 25 hours');
  });

  it.each([
    ['blocked-on-external', { next: 'Merge', blocked_on: 'the vendor' }],
    ['ambiguous-next-step', { next: 'continue' }],
    ['missing-context', { next: 'Fix the parser' }],
  ])('are tagged %s by watch', async (stall, input) => {
    const { task, wait, read } = tasks();
    await task('create', { name: 'A', ...input });
    await task('arm', { name: 'A' });
    wait(25);
    expect((await task('watch')).long_tasks).toMatchObject([{ stall, status: 'stalled' }]);
    expect(read('Tasks/WATCHDOG.md')).toContain(`#stall/${stall}`);
  });

  it('are watched only when armed, get one next step, and are escalated at a repeated stall', async () => {
    const { task, wait, read } = tasks();
    for (const name of ['Armed', 'Idle']) await task('create', { name, next: 'Write the parser' });
    await task('arm', { name: 'Armed' });
    for (let beat = 0; beat < 3; beat++)
      await task('heartbeat', { name: 'Armed', next: 'Write the parser', note: `beat ${wait(1)}` });
    expect(await task('watch')).toMatchObject({
      long_tasks: [{ stall: 'repeated-promise', stalls: 1 }],
      next_step: { task: 'Armed', step: expect.stringContaining('Write the parser') },
    });
    expect((await task('watch')).change_id).toBeNull();
    expect(read('Tasks/ARMED.md').match(/Tasks\/\w+/g)).toEqual(['Tasks/Armed']);
    wait(25);
    expect(await task('watch')).toMatchObject({
      long_tasks: [{ escalated: true }],
      next_step: { step: expect.stringContaining('Ask the user') },
    });
    await task('heartbeat', { name: 'Armed', next: 'Test the parser' });
    expect((await task('watch')).long_tasks).toMatchObject([{ status: 'active', stalls: 0 }]);
    await task('disarm', { name: 'Armed' });
    expect((await task('watch')).next_step).toBeNull();
  });
});
