// PALACE_BENCH_PART=tuning takes the other part. PALACE_BENCH_ONLY is a pattern for the figures' names, and
// PALACE_BENCH_PEERS= leaves MemPalace out. With PALACE_TEST_POSTGRES, Palace is also run on that store.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Bench } from '../bench.js';
import { hasMemPalace, memPalace } from '../peers/mempalace.js';
import { Workbench } from '../peers/peer.js';
import { FIGURES, type Figure, trialsOf } from '../recall/hard-sets.js';
import { type Answer, type Conversation, answersOf, means } from '../recall/locomo.js';
import { plainFts } from '../recall/plain-fts.js';
import { LOCAL_MODEL, each, embed, hybridRecall } from '../recall/sets.js';
import type { Environment } from '../vectors/embedded.js';
import { inPostgres } from '../vectors/stores.js';

export const onlyWhenAsked = true;

const LANGUAGES = { PALACE_LANGUAGES: 'en,de,ru,zh,hi' };

/** Recall on the harder sets, over MCP, beside plain FTS5 and MemPalace. */
export default async function hard(bench: Bench): Promise<void> {
  const { PALACE_BENCH_PART, PALACE_BENCH_ONLY = '', PALACE_BENCH_PEERS = 'mempalace' } = process.env;
  const part = PALACE_BENCH_PART === 'tuning' ? 'tuning' : 'blind';
  const withPeer = hasMemPalace() && /mempalace/i.test(PALACE_BENCH_PEERS);
  const figures = FIGURES.filter(({ name }) => new RegExp(PALACE_BENCH_ONLY, 'i').test(name));
  const rows = await each(figures, async (figure) => {
    const trials = trialsOf(figure, bench.unpack(figure.archive), part);
    const scores = await each(trials, async (trial) => {
      const fts = plainFts(trial.vault);
      const [ours, shared, theirs] = [
        await byPalace(bench, figure, trial),
        process.env.PALACE_TEST_POSTGRES ? await byPalace(bench, figure, trial, inPostgres('hard')) : undefined,
        withPeer ? await byMemPalace(bench, figure, trial) : undefined,
      ];
      return trial.questions.map((one, at) => [
        figure.score(one, ours[at]!),
        shared ? figure.score(one, shared[at]!) : NaN,
        figure.score(one, within(figure, fts(one.question))),
        theirs ? figure.score(one, within(figure, theirs[at]!)) : NaN,
      ]);
    });
    return [figure.name, scores.flat().length, ...means(scores.flat())];
  });
  const columns = ['Figure', 'Questions', 'Palace', 'on PostgreSQL', 'plain FTS5', 'MemPalace'];
  bench.table(`Harder questions, the ${part} part`, columns, rows);
}

async function byPalace(bench: Bench, figure: Figure, trial: Conversation, store?: Environment): Promise<Answer[][]> {
  const env = { ...LOCAL_MODEL, ...(figure.multilingual && LANGUAGES), ...store };
  // PostgreSQL knows a vault by its alias.
  const vault = store ? `${trial.vault}:${figure.archive}-${trial.name.toLowerCase()}` : trial.vault;
  if (store) bench.cli(vault, ['index'], env);
  else embed(bench, vault, env);
  const server = await bench.serve(vault, env);
  try {
    return await each(trial.questions, async ({ question: query }) =>
      answersOf(await hybridRecall(server, { query, max_tokens: figure.maxTokens })),
    );
  } finally {
    await server.stop();
  }
}

/** Its index takes minutes for each vault, so its answers are kept between runs. */
async function byMemPalace(
  bench: Bench,
  { archive }: Figure,
  { name, vault, questions }: Conversation,
): Promise<Answer[][]> {
  const asked = createHash('sha256').update(JSON.stringify(questions)).digest('hex').slice(0, 12);
  const kept = join(bench.cache, 'mempalace-answers', `${archive}-${name}-${asked}.json`);
  if (existsSync(kept)) return JSON.parse(readFileSync(kept, 'utf8')) as Answer[][];
  const workbench = new Workbench(vault);
  try {
    await memPalace.index(workbench);
    const client = await workbench.connect(memPalace);
    const answers = await each(questions, ({ question }) => memPalace.search(client, question, 20));
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(kept, JSON.stringify(answers));
    return answers;
  } finally {
    await workbench.close();
  }
}

/** The others have no budget, so their text is cut at four characters a token, with nothing charged for addresses. */
function within({ maxTokens = Infinity }: Figure, answers: readonly Answer[]): Answer[] {
  let left = maxTokens * 4;
  return answers.map(({ path, text }) => {
    const kept = text.slice(0, Math.max(0, left));
    left -= text.length;
    return { path, text: kept };
  });
}
