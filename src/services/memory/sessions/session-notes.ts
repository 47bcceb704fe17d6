import { randomBytes } from 'node:crypto';
import { DAY_MS } from '../../../core/dates/spans.js';
import { DailyNotes, sectionNamed } from '../../daily/index.js';
import { mergeByUnion } from '../../vault/index.js';
import { PalaceError } from '../../../core/errors.js';
import { contained } from '../model/escaping.js';
import { GENERAL, type Project } from '../model/project.js';
import { type Stamp, clip, flat, linkByName, listItem, sameName, stampAt } from '../model/record.js';
import { type Session, entryLine, readEntries, readSession, standing } from '../model/session.js';
import { folderOf, noteName } from '../../../core/paths.js';
import type { Caller } from '../changes/change-memory.js';
import type { MemoryDraft } from '../changes/memory-draft.js';
import type { Values } from '../changes/note-edits.js';

export interface Opening {
  id?: string;
  topic?: string;
  project: Project | undefined;
  started?: Stamp;
  properties?: Values;
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A git pattern for the daily notes that are named like this one. */
function patternFor(path: string): string {
  const name = noteName(path).replace(/\p{L}+|[^\d.-]/gu, (part) => (/\p{L}/u.test(part) ? '*' : '?'));
  return `/${name.replace(/\d/g, '[0-9]')}.md`;
}

/** Finds and opens sessions, and writes their lines to the project's log and the daily note. */
export class SessionNotes {
  private constructor(
    readonly change: MemoryDraft,
    private readonly daily: DailyNotes,
    private readonly caller: Pick<Caller, 'client' | 'notice'>,
  ) {}

  static async open(change: MemoryDraft, caller: Pick<Caller, 'client' | 'notice'>): Promise<SessionNotes> {
    return new SessionNotes(change, await DailyNotes.of(change.draft.vault), caller);
  }

  notice(message: string): void {
    this.caller.notice(message);
  }

  latest(id: string | undefined): Session | undefined {
    return id === undefined ? undefined : this.change.before.sessions().find((session) => session.id === id);
  }

  projectOf({ project }: Pick<Session, 'project'>): Project | undefined {
    return sameName(project, GENERAL) ? undefined : this.change.before.project(project);
  }

  /** The latest note of the session that a call means, and how to open a new one if that is absent or closed. */
  meant(given: { session_id?: string; project?: string }): { session?: Session; opening: Opening } {
    const { store, before } = this.change;
    const { client } = this.caller;
    const asked = given.session_id?.trim() || undefined;
    const { inherited } = store;
    const id = asked ?? store.clientState(client).session ?? inherited;
    const project = store.project(before, client, given.project);
    const session =
      this.latest(id) ?? (id === undefined && client === 'cli' ? this.lastCliSession(project) : undefined);
    if (asked !== undefined && !session && asked !== inherited && !UUID.test(asked)) {
      const open = before
        .sessions()
        .filter(({ status }) => status === 'open')
        .slice(0, 5)
        .map((each) => each.id);
      const advice = `Leave session_id out${open.length > 0 ? `, or use one that is open: ${open.join(', ')}` : ''}.`;
      throw new PalaceError('not_found', `There is no session "${asked}". ${advice}`, { open });
    }
    if (!session) return { opening: { id, project } };
    if (given.project && !sameName(session.project, project?.name ?? GENERAL)) return { opening: { project } };
    return {
      session,
      opening: { id: asked ?? (session.id === inherited ? inherited : undefined), project: this.projectOf(session) },
    };
  }

  /** The session that a call goes on with. Logging without a start, or after the end, opens one. */
  current(given: { session_id?: string; project?: string }): Session {
    const { session, opening } = this.meant(given);
    return session && !session.handedOff && (session.status !== 'ended' || given.session_id)
      ? session
      : this.begin(opening);
  }

  begin({
    id = `s-${randomBytes(4).toString('hex')}`,
    topic,
    project,
    started = this.change.now,
    properties,
  }: Opening): Session {
    const { change, caller } = this;
    const { name, folder } = change.home(project);
    const { machine, isShared } = change.keys;
    const pathFor = (number: number): string =>
      `${folder}/sessions/${started.slice(0, 10)} ${name} ${isShared ? `${machine}-` : ''}${number}.md`;
    let number = 1;
    while (change.draft.isTaken(pathFor(number))) number++;
    const own = {
      type: 'session',
      project: name,
      session_id: id,
      topic: topic && clip(topic, 50),
      status: 'open',
      started,
      updated: change.now,
    };
    const file = change.edits.open(pathFor(number), {
      ...own,
      source: caller.client,
      machine,
      cwd: project && change.store.folderOf(caller.client),
      ...properties,
    });
    return readSession(change.record(file));
  }

  /** The sessions of the same project that stopped without an end and that nobody is running. */
  unfinished(session: Session): Session[] {
    const running = this.change.store.running.besides();
    const { since } = standing(this.change.before.sessions(session.project));
    return since.filter(({ id, status }) => status !== 'ended' && id !== session.id && !running.has(id));
  }

  /** Appends to the project's log, once, and returns the entry's id and the log's path. */
  log(
    session: Pick<Session, 'path' | 'project' | 'handedOff'>,
    entry: { kind: string; text: string; key?: string },
  ): { id: string; log: string; added: boolean } {
    const { change } = this;
    const { name, folder } = change.home(this.projectOf(session));
    const file = change.edits.open(`${folder}/log/${name} log ${change.now.slice(0, 7)}.md`, {
      type: 'project-log',
      project: name,
      recall: false,
    });
    const text = contained(entry.text);
    const logged = readEntries(change.record(file));
    const same = logged.find((other) => other.session === noteName(session.path) && flat(other.text) === flat(text));
    if (same) return { id: same.id, log: file.path, added: false };
    const texts = [file.text, ...change.before.ofType('project-log', name).map(({ body }) => body)];
    const id = `L-${change.keys.after(texts.flatMap((each) => each.match(/(?<=\^L-)\d+/g) ?? []).map(Number))}`;
    change.edits.add(file.path, undefined, [
      entryLine({ ...entry, id, text }, change.draft.vault.host.now(), session.path, change.cite(entry.key)),
    ]);
    if (!session.handedOff) change.edits.set(session.path, { status: 'open', updated: change.now });
    return { id, log: file.path, added: true };
  }

  /** Writes under the session's heading in a daily note. If that cannot be written, the entry is still logged. */
  addToDaily(session: Session, line?: { text: string; key?: string; link?: string }, at = this.change.now): string {
    const { change, daily, caller } = this;
    const [day, time, link] = [at.slice(0, 10), at.slice(11, 16), linkByName(session.path)];
    try {
      const { sessions } = change.layout.headings;
      let { note } = daily.open(change.draft, day);
      if (!note.headings.some(({ text }) => text.includes(link))) {
        const level = Math.min(6, (sectionNamed(note, sessions)?.level ?? 2) + 1);
        const title = ['#'.repeat(level), time, contained(clip(session.topic ?? '', 50)), link]
          .filter(Boolean)
          .join(' ');
        ({ note } = daily.append(change.draft, title, { day, section: sessions }));
      }
      const section = note.headings.find(({ text }) => text.includes(link))?.text;
      const tail = `${change.cite(line?.key)}${line?.link ? ` ${line.link}` : ''}`;
      if (line) daily.append(change.draft, listItem(`${time} ${contained(line.text)}`, tail), { day, section });
      const path = daily.pathFor(day);
      mergeByUnion(change.draft, folderOf(path), patternFor(path));
      daily.warnings.forEach(caller.notice);
      return path;
    } catch (error) {
      if (!(error instanceof PalaceError)) throw error;
      caller.notice(`The daily note was left as it is. ${error.message}`);
      return session.path;
    }
  }

  /** Each command is a process of its own, so it goes on with the last session that the command line opened for this project or folder. */
  private lastCliSession(project: Project | undefined): Session | undefined {
    const { before, store, draft } = this.change;
    const since = stampAt(new Date(draft.vault.host.now().getTime() - DAY_MS));
    const folder = store.folderOf('cli');
    const recent = before.sessions().filter(({ source, updated }) => source === 'cli' && updated > since);
    const here = recent.filter(
      (session) => !project || sameName(session.project, project.name) || session.cwd === folder,
    );
    return here.find(({ status }) => status === 'open') ?? here[0];
  }
}
