import { fieldsOf } from '../../core/json.js';
import { hintsAtChange, tellsOfChange } from '../../core/text/change.js';
import { likeness } from '../../core/text/likeness.js';
import { termsOf } from '../../core/text/terms.js';
import { type Hit, type SearchContext, addSignal, bestText } from './hit.js';
import { type Statement, asksAboutPast, statementIn, valuesDiffer } from './model/later.js';

/** How many of the first notes are compared, and the share of the best score that they need. */
const COMPARED = { notes: 8, score: 0.45 };
/** In shares of the best note's score. Fitted on questions about facts that changed, leaving out one vault at a time. */
const WORTH = { fit: 0.44, replaces: 0.48, change: 0.2, hint: 0.1 };
/** A value that fits less than this speaks against its note. */
const USUAL_FIT = 0.55;
/** How well, beside the best, an earlier statement must answer to be shown as outdated when the order stays. */
const CLOSE = 0.85;
/** Without values to compare, a statement of change needs this share of the first note's score and of its fit. */
const WITHOUT_VALUE = 0.7;
const STEP = 0.001;
/** Memories, and the notes in which Palace repeats them. */
const OWN_RECORDS = new Set<string | null>(['memory', 'session', 'project-log', 'project-status', 'memory-index']);

interface Said {
  hit: Hit;
  statement: Statement;
  /** Its note's score, as a share of the best. */
  share: number;
  /** How well it answers, whatever its date. */
  answer: number;
}

/**
 * Where dated notes, or a note and a memory, answer the question differently, puts the later first and the earlier next
 * to it. `hits` come best first, and must be sorted again. Two memories are left to memory, which knows their projects
 * and which pairs the user has settled.
 */
export function putLaterFirst(hits: readonly Hit[], context: SearchContext): void {
  const { question, weights } = context;
  const [top] = hits;
  if (!top || !isDated(top) || weights.later === 0 || question.when || asksAboutPast(question.text)) return;
  const dated = hits.slice(0, COMPARED.notes).filter((hit) => isDated(hit) && hit.score >= top.score * COMPARED.score);
  if (dated.length < 2) return;
  const all = dated.map((hit): Said => {
    const [statement, share] = [statementIn(textOf(hit, context), question.text), hit.score / top.score];
    return { hit, statement, share, answer: share + (statement.value ? 0.3 + statement.fit : 0) };
  });
  const best = Math.max(...all.map(({ answer }) => answer));
  const options = all.map((later) => {
    const [earlier] = all.filter((other) => replaces(later, other)).sort((a, b) => b.answer - a.answer);
    return { later, earlier, merit: meritOf(later, (earlier?.answer ?? 0) / best) };
  });
  const { later, earlier } = options
    .filter((option) => option.earlier || option.later.hit === top)
    .reduce((one, other) => (other.merit > one.merit ? other : one));
  if (!earlier || (later.hit === top && earlier.answer < best * CLOSE)) return;
  const { score } = top;
  if (later.hit !== top) addSignal(later.hit, 'later', score + 2 * STEP - later.hit.score);
  const second = later.hit === top ? (score + hits[1]!.score) / 2 : score + STEP;
  if (earlier.hit !== top && earlier.hit !== hits[Number(later.hit === top)])
    addSignal(earlier.hit, 'later', second - earlier.hit.score);
  earlier.hit.about = { ...earlier.hit.about, possibly_outdated_by: later.hit.note.path };
}

/** `rival` is how well the statement that it replaces answers, beside the best. Only a close one counts for much. */
function meritOf({ statement, share }: Said, rival: number): number {
  return (
    share +
    (statement.value ? WORTH.fit * (statement.fit - USUAL_FIT) : 0) +
    WORTH.replaces * rival ** 4 +
    (tellsOfChange(statement.sentence) ? WORTH.change : 0) +
    (hintsAtChange(statement.sentence) ? WORTH.hint : 0)
  );
}

function replaces(later: Said, earlier: Said): boolean {
  const [fresh, old] = [later.statement, earlier.statement];
  if (isMemory(earlier.hit) && OWN_RECORDS.has(later.hit.note.type)) return false;
  if (momentOf(later.hit) <= momentOf(earlier.hit)) return false;
  if (fresh.value && old.value) return valuesDiffer(fresh, old);
  return (
    earlier.share === 1 &&
    tellsOfChange(fresh.sentence) &&
    Math.min(later.share, fresh.fit / old.fit) >= WITHOUT_VALUE &&
    likeness(termsOf(old.sentence), termsOf(fresh.sentence)) < 1
  );
}

const isMemory = ({ note }: Hit): boolean => note.type === 'memory';

function isDated(hit: Hit): boolean {
  const { date, status } = hit.note;
  return date !== null && hit.standing === 'current' && (!isMemory(hit) || (status ?? 'active') === 'active');
}

/** A memory's properties may hold the words that it replaced. */
function textOf(hit: Hit, context: SearchContext): string {
  return bestText(hit, context, isMemory(hit) ? Math.min(1, hit.passages.length - 1) : undefined);
}

/** The time of its making orders two notes of one day. A memory that was said again dates from then. */
function momentOf({ note: { date, date_ms, created, properties } }: Hit): number {
  const restated = Date.parse(String(fieldsOf(JSON.parse(properties ?? '{}')).restated));
  if (restated > date_ms) return restated;
  const time = date && created?.startsWith(date.slice(0, 10)) && created.length > 10 ? Date.parse(created) : NaN;
  return Number.isNaN(time) ? date_ms : time;
}
