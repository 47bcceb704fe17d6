import { join } from 'node:path';
import { SESSION_ID } from '../../../services/memory/index.js';
import { type Agent, allForModel } from './agent.js';
import { readCommonInput } from './claude-code.js';

export const copilot: Agent = {
  read: (_event, input, { env, home }) => {
    const call = readCommonInput(input);
    // Only some events name the transcript, and it is always in this place.
    const folder = join(env.COPILOT_HOME || join(home, '.copilot'), 'session-state');
    const usual = SESSION_ID.test(call.id ?? '') ? join(folder, call.id ?? '', 'events.jsonl') : undefined;
    // Events are written in batches, a moment after they happen. The call of a hook is itself such an event.
    const wholeAfter = Date.parse(String(input.timestamp)) || undefined;
    return { ...call, transcript: call.transcript ?? usual, wholeAfter };
  },
  write: (_event, answer) => ({ additionalContext: allForModel(answer) }),
};
