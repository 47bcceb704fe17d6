import { escapeRegExp } from '../../core/text/escape.js';
import { PalaceError } from '../../core/errors.js';
import { type Memory, keyIn, nameOf } from '../../core/memory/memory.js';
import { flat, linkTo, nameIn, sameName, textIn } from '../../core/memory/record.js';
import { CITATION } from '../../core/memory/session.js';
import { fold } from '../../core/paths.js';
import { inStyleOf } from '../../core/splice.js';
import type { Vault } from '../vault/vault.js';
import type { Ledger, NewMemory } from './ledger.js';

const FORGOTTEN = '(forgotten)';
/** Fewer bytes than this may stand in another sentence by chance. */
const SHORTEST_ECHO = 12;

function linkFor(memory: Memory): string {
  return memory.path.endsWith(`/${memory.key}.md`) ? `[[${memory.key}]]` : linkTo(memory.path);
}

/** Retires `old` for a new memory, or for the one that `fact.text` repeats or is the key of. Returns the successor. */
export function supersede(ledger: Ledger, old: Memory, fact: Omit<NewMemory, 'kind'> & Partial<NewMemory>): Memory {
  const project = 'project' in fact ? fact.project : ledger.before.project(old.project);
  const named =
    /^\W*MEM/i.test(fact.text) && keyIn(fact.text) ? ledger.find(fact.text) : ledger.holding(fact.text, project);
  if (old.status === 'obsolete' && named && named.key === old.superseded_by) return named;
  if (old.status !== 'active') {
    const next = old.superseded_by ? `Supersede ${old.superseded_by}, which replaced it` : 'Add a new memory';
    throw new PalaceError('conflict', `${nameOf(old)} is already ${old.status}. ${next}.`, {
      status: old.status,
      superseded_by: old.superseded_by,
    });
  }
  if (named && named.status !== 'active')
    throw new PalaceError(
      'conflict',
      `${nameOf(named)} is ${named.status}, so it cannot replace another. Restore it instead.`,
    );
  const successor = named && named !== old ? named : undefined;
  if (named === old && keyIn(fact.text))
    throw new PalaceError('invalid_argument', 'A memory cannot supersede itself. Give the new text.');
  const next = successor ?? ledger.add({ ...fact, kind: fact.kind ?? old.kind, project }, { supersedes: linkFor(old) });
  retire(ledger, old, next);
  return next;
}

function retire(ledger: Ledger, old: Memory, successor: Memory): void {
  ledger.update(old, { status: 'obsolete', obsoleted: ledger.now, superseded_by: linkFor(successor) });
  markCopies(ledger, old, `, superseded by ${nameOf(successor)}`);
}

/** Makes an obsolete memory hold again. What replaced it becomes obsolete, unless that also replaced another. */
export function restore(ledger: Ledger, memory: Memory): { restored: Memory; retired?: Memory } {
  if (memory.status === 'active') return { restored: memory };
  if (memory.status === 'removed')
    throw new PalaceError(
      'conflict',
      `${nameOf(memory)} was forgotten. Undo that change with palace_undo, or add it again.`,
    );
  const seen = new Set<Memory>();
  let last: Memory | undefined = memory;
  while (last?.status === 'obsolete' && !seen.has(last)) {
    const next: string | undefined = last.superseded_by;
    seen.add(last);
    last = next === undefined ? undefined : ledger.memories.find(({ key }) => key === next);
  }
  const shared = ledger.memories.some(
    (other) => other.superseded_by === last?.key && other.status === 'obsolete' && !seen.has(other),
  );
  const restored = ledger.update(memory, { status: 'active', obsoleted: null, superseded_by: null });
  markCopies(ledger, memory, '');
  if (last?.status !== 'active' || shared) return { restored };
  retire(ledger, last, restored);
  return { restored, retired: last };
}

/** Empties a memory's note, which stays to keep its key taken, and blanks Palace's copies of its text. */
export function forget(ledger: Ledger, memory: Memory): Memory {
  if (memory.status === 'removed') return memory;
  const { draft, pages } = ledger;
  const file = draft.read(memory.path);
  draft.splice(file, [
    { start: file.note.bodyStart, end: file.text.length, text: inStyleOf(file.text, `${FORGOTTEN}\n`) },
  ]);
  const kept = ['type', 'key', 'kind', 'project', 'created', 'imported'];
  const dropped = Object.keys(file.note.properties).filter(
    (name) => ![...kept, 'status', 'recall', 'obsoleted'].includes(fold(name)),
  );
  const removed = ledger.update(memory, {
    ...Object.fromEntries(dropped.map((name) => [name, null])),
    status: 'removed',
    obsoleted: ledger.now,
    recall: false,
  });

  for (const path of copiesOf(ledger, memory)) {
    let inCopy = false;
    pages.rewrite(path, (line) => {
      if (inCopy && /^ {2}>/.test(line)) return null;
      const cited = CITATION.exec(line);
      inCopy = cited !== null && cited[1] === memory.key;
      const lead = /^[-*+] (?:(?:\d{4}-\d\d-\d\d )?\d\d:\d\d (?:\w+: )?|\*\*\w+-\d+\*\* )?/.exec(line)?.[0] ?? '';
      return cited && inCopy ? lead + FORGOTTEN + line.slice(cited.index) : line;
    });
  }
  blankEchoes(ledger, memory);
  return removed;
}

/** Checkpoints, handoffs, logs and a daily note's sessions may have the same words without citing the memory. */
function blankEchoes(ledger: Ledger, { text }: Memory): void {
  const { draft, pages, before, layout } = ledger;
  const words = flat(text).replace(/[.!。]$/, '');
  if (Buffer.byteLength(words) < SHORTEST_ECHO) return;
  const echo = new RegExp(escapeRegExp(words), 'gi');
  for (const note of before.notes.filter(({ body, properties }) => `${body} ${properties.topic}`.search(echo) >= 0)) {
    const [type = '', topic = ''] = [textIn(note, 'type'), textIn(note, 'topic')];
    if (type === 'project-status') ledger.home(before.project(nameIn(note, 'project')));
    // A generated line that has been changed would be taken for the user's, and kept.
    if (!/^(session|project-log|memory-index)$/.test(type) || note.body.includes('PALACE_START')) continue;
    pages.rewrite(note.path, (line) => line.replace(echo, FORGOTTEN));
    if (topic.search(echo) >= 0) pages.set(note.path, { topic: topic.replace(echo, FORGOTTEN) });
  }
  for (const path of notesSaying(draft.vault, words).filter((each) => draft.vault.paths.isWritable(each))) {
    const file = draft.tryRead(path);
    const own = file?.note.headings.filter(
      (heading) =>
        sameName(heading.trail.at(-2), layout.headings.sessions) && /\[\[\d{4}-.* \d+\]\]/.test(heading.text),
    );
    if (!file || !own) continue;
    const found = [...file.text.matchAll(echo)].filter(({ index }) =>
      own.some(({ start, sectionEnd }) => start <= index && index < sectionEnd),
    );
    draft.splice(
      file,
      found.map(({ 0: said, index }) => ({ start: index, end: index + said.length, text: FORGOTTEN })),
    );
  }
}

export function notesSaying({ index }: Vault, words: string): string[] {
  const sql = 'SELECT path FROM files JOIN texts ON file_id = id WHERE instr(lower(text), lower(?)) ORDER BY key';
  return index.db.all<{ path: string }>(sql, words.replace(/[.!。]$/, '')).map(({ path }) => path);
}

function markCopies(ledger: Ledger, memory: Memory, mark: string): void {
  for (const path of copiesOf(ledger, memory)) {
    ledger.pages.rewrite(path, (line) =>
      line.replace(CITATION, (whole, key) =>
        key === memory.key ? whole.replace(/\]\].*/, () => `]]${mark})`) : whole,
      ),
    );
  }
}

function copiesOf({ draft }: Ledger, { key }: Memory): string[] {
  const sql = 'SELECT DISTINCT path FROM links JOIN files ON id = source_id WHERE links.name = ?';
  const linking = draft.vault.index.db.all<{ path: string }>(sql, fold(key ?? '/')).map(({ path }) => path);
  return [...new Set([...linking, ...draft.added()])].filter(
    (path) => draft.vault.paths.isWritable(path) && CITATION.test(draft.tryRead(path)?.text ?? ''),
  );
}
