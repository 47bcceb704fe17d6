import { findRegion } from '../../../core/daily/layout.js';
import { type Relation, alikePairs } from '../../../core/memory/likeness.js';
import { appliesTo, nameOf } from '../../../core/memory/memory.js';
import { clip, listItem, nameIn, proseLines, stampAt, stampIn, textIn } from '../../../core/memory/record.js';
import { cellsOf, orphanedRow } from '../../../core/memory/registry.js';
import { CITATION, entryLink, readEntries } from '../../../core/memory/session.js';
import type { Ledger } from '../ledger.js';
import { rowsFor, summaryPath, writeRows, writeSummary } from '../overviews.js';
import { fileTypedLines, notesWithMarks } from '../typed.js';

export interface Pair {
  /** The older, then the newer. */
  keys: [string, string];
  texts: [string, string];
  score: number;
}

export interface Consolidation {
  /** What was done, or would be. */
  changes: string[];
  duplicates: Pair[];
  contradictions: Pair[];
  /** What only a person can settle. */
  problems: string[];
}

const PROMOTE = /(?<!\S)(?:#promote|\[promote\])(?![\w/-])/i;
const MOST_PAIRS = 20;

/** `project` narrows the duplicates and contradictions. With `mayStage` false it only looks. */
export function consolidate(ledger: Ledger, project: string | undefined, mayStage: boolean): Consolidation {
  const [changes, problems]: [string[], string[]] = [[], []];
  if (mayStage) {
    const typed = fileTypedLines(ledger, notesWithMarks(ledger), true);
    changes.push(
      ...typed.filed.map(({ key, path }) => `File a marked line of ${path} as ${key}.`),
      ...giveKeys(ledger),
      ...rollToday(ledger),
      ...promote(ledger),
    );
    problems.push(...typed.problems);
  }
  const rows = checkRegistry(ledger, changes, problems);
  if (mayStage) {
    writeRows(ledger, rows);
    changes.push(...summarise(ledger));
    for (const known of ledger.before.projects()) ledger.home(known);
  }
  const active = ledger.memories.filter(
    (memory) => memory.status === 'active' && (project === undefined || appliesTo(memory, project)),
  );
  const pairs = alikePairs(active.reverse(), ledger.desk.terms);
  const listed = (wanted: Relation): Pair[] => {
    const all = pairs.filter(({ relation }) => relation === wanted);
    if (all.length > MOST_PAIRS)
      problems.push(`${all.length - MOST_PAIRS} more likely ${wanted}s are left out. Settle these, then run it again.`);
    return all
      .slice(0, MOST_PAIRS)
      .map(({ older, newer, score }) => ({
        keys: [nameOf(older), nameOf(newer)],
        texts: [clip(older.text, 30), clip(newer.text, 30)],
        score,
      }));
  };
  return { changes, duplicates: listed('duplicate'), contradictions: listed('contradiction'), problems };
}

function giveKeys(ledger: Ledger): string[] {
  const { draft } = ledger;
  const keyless = ledger.memories.filter(
    ({ key, path, text }) =>
      !key && text !== '' && draft.vault.paths.isWritable(path) && !draft.read(path).note.frontmatter?.error,
  );
  return keyless.reverse().flatMap((memory) => {
    const { note } = draft.read(memory.path);
    if (textIn(note, 'key') !== undefined) return [];
    const defaults = Object.entries({
      type: 'memory',
      kind: memory.kind,
      status: memory.status,
      created: memory.created,
      source: 'user',
    });
    const { key } = ledger.update(memory, {
      key: ledger.keys.next(),
      ...Object.fromEntries(defaults.filter(([name]) => textIn(note, name) === undefined)),
    });
    return [`Give ${memory.path} the key ${key}.`];
  });
}

/** The notes are the truth: the registry is changed to fit them, never the other way. */
function checkRegistry(ledger: Ledger, changes: string[], problems: string[]): Map<string, string> {
  const rows = rowsFor(ledger.memories);
  const listed = new Map(ledger.keys.registered().map((row) => [row.key, row]));
  const paths = new Map<string, string>();
  const unreadable = new Set(
    ledger
      .view()
      .notes.filter(({ properties }) => Object.keys(properties).length === 0)
      .map(({ path }) => path),
  );
  for (const memory of ledger.memories) {
    const { key, path, superseded_by: successor } = memory;
    if (key === undefined) continue;
    const row = listed.get(key);
    if (paths.has(key))
      problems.push(
        `${key} is the key of both ${paths.get(key)} and ${path}. Rename one note and remove its key property.`,
      );
    else if (!ledger.changed.has(memory) && cellsOf(row?.line ?? '').join() !== cellsOf(rows.get(key) ?? '').join()) {
      changes.push(row ? `Correct the registry's row for ${key}: its note was edited.` : `Add ${key} to the registry.`);
    }
    if (successor?.startsWith('MEM-') && !rows.has(successor))
      problems.push(`${key} is superseded by ${successor}, which has no note. Restore ${key} if it holds again.`);
    if (unreadable.has(path))
      problems.push(
        `The properties of ${path} are missing or not valid YAML, so its status and project are unknown. Mend them.`,
      );
    paths.set(key, path);
  }
  for (const row of [...listed.values()].filter(({ key, status }) => !rows.has(key) && status !== 'removed')) {
    rows.set(row.key, orphanedRow(row));
    changes.push(`Mark ${row.key} as removed in the registry: its note is gone.`);
  }
  return rows;
}

/** Text under a heading that starts with a date goes to that day; the rest to the note's `date`, else the day it was last edited. */
function rollToday(ledger: Ledger): string[] {
  const { draft, pages, layout, now } = ledger;
  const file = draft.tryRead(`${layout.folder}/TODAY.md`);
  if (!file) return [];
  const note = ledger.record(file);
  const edited = stampAt(new Date(Math.min(draft.vault.paths.stat(file.path)?.mtimeMs ?? Infinity, Date.parse(now))));
  const prose = new Map([...proseLines(note.body)].map(([line, at]) => [at, line]));
  const days = new Map<string, string[]>();
  let day = (stampIn(note, 'date') ?? edited).slice(0, 10);
  pages.rewrite(file.path, (line, at) => {
    const dated = /^#{1,6} +(?:\D{0,12})(\d{4}-\d\d-\d\d)/.exec(prose.get(at) ?? '')?.[1];
    if (!dated && days.size === 0 && (line.trim() === '' || /^# /.test(line))) return line;
    day = dated ?? day;
    if (!days.get(day)?.push(line)) days.set(day, [line]);
    return null;
  });
  if (days.size > 0 && stampIn(note, 'date')) pages.set(file.path, { date: null });
  return [...days].map(([date, lines]) => {
    const target = pages.open(`${layout.folder}/days/${date} memory.md`, { type: 'memory-day', date });
    return `Roll ${file.path} into ${draft.append(target, lines.join('\n').trimEnd()).path}.`;
  });
}

function promote(ledger: Ledger): string[] {
  const { pages, before, layout } = ledger;
  return before.ofType('project-log').flatMap((log) => {
    const marked = readEntries(log)
      .filter(({ text, kind }) => PROMOTE.test(text) || kind === 'promote')
      .filter(({ text }) => !text.includes('#promoted'));
    if (marked.length === 0) return [];
    const { name, folder } = ledger.home(before.project(nameIn(log, 'project')));
    const { path } = pages.open(before.ofType('project-notes', name)[0]?.path ?? `${folder}/${name} notes.md`, {
      type: 'project-notes',
      project: name,
    });
    return marked.map(({ id, kind, text }) => {
      let cited = '';
      pages.rewrite(log.path, (line) => {
        if (!line.trimEnd().endsWith(` ^${id}`)) return line;
        cited = CITATION.exec(line)?.[0] ?? '';
        return PROMOTE.test(line) ? line.replace(PROMOTE, '#promoted') : line.replace(/ \^L-\d+\s*$/, ' #promoted$&');
      });
      const item = listItem(
        text.replace(PROMOTE, '').replace(/ {2,}/, ' '),
        `${cited} (from ${entryLink(log.path, id)})`,
      );
      pages.add(path, layout.headings[kind === 'decision' ? 'decisions' : 'observations'], [item]);
      return `Promote ${id} of ${name} to ${path}.`;
    });
  });
}

/** The user's own lines may take half of the summary. What lies beyond that moves to an archive. */
function summarise(ledger: Ledger): string[] {
  const { draft, pages, layout } = ledger;
  const path = summaryPath(ledger);
  const before = draft.tryRead(path);
  if (!before && !ledger.memories.some(({ status }) => status === 'active')) return [];
  const limit = draft.vault.settings.memory.summary_lines;
  const changes: string[] = [];
  writeSummary(ledger);
  const file = draft.read(path);
  if (file.text.trimEnd().split(/\r\n|\n|\r/).length > limit) {
    const region = findRegion(file.note, 'PALACE');
    const title = file.note.headings.findLast(({ start }) => start < (region?.start ?? 0));
    const own = (start: number): boolean =>
      start !== title?.start && (!region || start < region.start || start >= region.end);
    const starts = [...file.note.blocks, ...file.note.items.filter(({ parentLine }) => parentLine === undefined)];
    const lines = [...file.text.matchAll(/[^\r\n]*(?:\r\n|\n|\r|$)/g)].filter(
      ({ 0: line, index }) => line !== '' && own(index) && index >= file.note.bodyStart,
    );
    const from = starts
      .filter(({ line, start }) => line <= limit / 2 && own(start))
      .reduce((last, { start }) => Math.max(last, start), file.note.bodyStart);
    const moved = lines.filter(({ index }) => index >= from);
    const archive = draft.append(
      pages.open(`${layout.folder}/SUMMARY archive.md`, { type: 'memory-day' }),
      moved
        .map(([line]) => line)
        .join('')
        .trim(),
    );
    draft.splice(
      file,
      moved.map(({ 0: line, index }) => ({ start: index, end: index + line.length, text: '' })),
    );
    changes.push(`Move ${moved.length} lines of ${path} to ${archive.path}.`);
    writeSummary(ledger);
  }
  return draft.read(path).text === before?.text ? changes : [...changes, `Bring ${path} up to date.`];
}
