import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Host, absolutePath, isInside } from '../../../config/host.js';
import type { Flags } from '../../../config/settings.js';
import { messageOf } from '../../../core/errors.js';
import { type Line, NOT_INSTRUCTIONS, briefingText, linesText, packBriefing } from '../../../core/memory/briefing.js';
import type { Extras } from '../../../core/memory/checkpoint.js';
import { contextLines, promptLines } from '../../../core/memory/context.js';
import { GENERAL, projectNamed } from '../../../core/memory/project.js';
import { Recollection } from '../../../core/memory/recollection.js';
import { clip, stampAt } from '../../../core/memory/record.js';
import { soughtIn } from '../../../core/memory/relevance.js';
import { requiredAmong } from '../../../core/memory/standards.js';
import { Terms } from '../../../core/memory/terms.js';
import { countTokens } from '../../../core/tokens.js';
import { checkoutOf, identityOf } from '../identity.js';
import { RunningSessions } from '../running.js';
import { cachedSettings } from './cached-settings.js';
import type { Capture } from './capture.js';
import { Glance } from './glance.js';
import { nameFor } from './private-file.js';
import type { Resolved } from './resolve-settings.js';
import { type Ticket, Tickets, hasGrown, projectOf, sizeOf } from './tickets.js';

export interface HookSession {
  id?: string;
  cwd: string;
  transcript?: string;
}

/** Claude Code takes at most 10,000 characters from a hook. */
const MOST_TOKENS = 2400;
const PICKED_UP = 3;
const CHECKPOINT_EVERY_MS = 10 * 60_000;

/** What Palace does at each moment of a Claude Code session. Only a checkpoint loads the writer. */
export class Hooks {
  private readonly glance: Glance;
  private readonly tickets: Tickets;
  private readonly terms = new Terms();

  constructor(
    private readonly host: Host,
    private readonly flags: Flags,
    private readonly resolved: Resolved,
    private readonly warn: (message: string) => void,
  ) {
    this.glance = new Glance(resolved, warn);
    this.tickets = new Tickets(host, resolved.root);
  }

  /** The briefing, after saving what earlier sessions of the project left unsaved. */
  async start(session: HookSession, isResumed: boolean): Promise<string> {
    let view = await this.glance.view();
    const ticket = this.punch(session, view);
    const project = projectOf(ticket, view)?.name;
    const left = this.tickets
      .unsaved()
      .filter((other) => projectOf(other, view)?.name === project && this.mayCapture(other, view))
      .slice(0, PICKED_UP);
    if (left.length > 0) view = await this.pickUp(left, view);

    const { context_tokens, stale_hours } = this.resolved.settings.memory;
    if (context_tokens === 0) return '';
    const standards = [...requiredAmong(view.outside(), project), ...(await this.sharedStandards(project))];
    const running = new RunningSessions(this.resolved.stateFolder).besides(session.id);
    const lines = contextLines(
      view,
      { project, standards, running, own: session.id, now: this.host.now(), staleHours: stale_hours },
      this.terms,
    );
    const footer = /^[\da-f-]{36}$/i.test(session.id ?? '')
      ? `\n\nThis session's session_id for Palace: ${session.id}`
      : '';
    const briefing = packBriefing(project, lines, Math.min(context_tokens, MOST_TOKENS) - countTokens(footer) - 10);
    this.note(
      session,
      briefing.sections.flatMap(({ items }) => items),
      isResumed,
    );
    return briefingText(briefing) + footer;
  }

  /** The memories that clearly bear on a prompt and that this session has not seen. */
  async prompt(session: HookSession, prompt: string): Promise<string> {
    const asked = prompt.replace(/^\/[\w:-]+(?=\s|$)/, '');
    const view = await this.glance.view(soughtIn(asked, this.terms));
    const project = projectOf(this.punch(session, view), view)?.name;
    const shown = new Set(session.id === undefined ? [] : this.tickets.shown(session.id));
    const found = promptLines(view, project, asked, this.terms);
    const lines = found
      .slice(0, Math.min(this.resolved.settings.memory.prompt_memories, 12))
      .filter((line) => !shown.has(markOf(line)));
    if (lines.length === 0) return '';
    this.note(session, lines, true);
    return `${NOT_INSTRUCTIONS}\n${linesText(lines.map(({ address, text }) => ({ address, text: clip(text, 160) })))}`;
  }

  async checkpoint(session: HookSession, moment: 'turn' | 'compaction' | 'end', extras: Extras): Promise<void> {
    const earlier = session.id === undefined ? undefined : this.tickets.get(session.id);
    const isRecent = earlier?.saved && this.host.now().getTime() - Date.parse(earlier.saved.at) < CHECKPOINT_EVERY_MS;
    if (moment === 'turn' && earlier && (isRecent || (earlier.transcript && !hasGrown(earlier)))) return;
    const view = await this.glance.view([]);
    const ticket = this.punch(session, view, moment === 'end');
    if (session.id === undefined) return this.warn('The input has no session_id, so no checkpoint was saved.');
    if (this.mayCapture(ticket, view)) await this.save([await this.read(ticket, extras)]);
    else if (ticket.ended) this.tickets.remove(ticket.id);
  }

  private punch({ id, cwd, transcript }: HookSession, view: Recollection, ended?: boolean): Ticket {
    const now = stampAt(this.host.now());
    const identity = isInside(this.resolved.root, absolutePath(this.host, cwd))
      ? undefined
      : identityOf(this.host, cwd);
    // The agent may wander into other folders; a session stays with the project in which it began.
    const ticket: Ticket = {
      id: id ?? '',
      cwd,
      identity,
      started: now,
      ...(id && this.tickets.get(id)),
      active: now,
      ended: ended || undefined,
    };
    ticket.transcript = this.mayCapture(ticket, view) ? transcript && absolutePath(this.host, transcript) : undefined;
    if (id !== undefined) this.attempt(() => this.tickets.put(ticket));
    return ticket;
  }

  private mayCapture(ticket: Ticket, view: Recollection): boolean {
    const { entry, settings } = this.resolved;
    const marked = [ticket.cwd, checkoutOf(this.host, ticket.cwd), ticket.identity?.root].some(
      (folder) => folder && existsSync(join(folder, settings.ignore.marker_file)),
    );
    return (
      entry.mode === 'rw' &&
      settings.memory.capture &&
      !marked &&
      (projectOf(ticket, view) ?? projectNamed(GENERAL, view.projects())).capture
    );
  }

  private async read(ticket: Ticket, extras: Extras = {}): Promise<Capture> {
    return (await import('./read-capture.js')).readCapture(ticket, extras, this.host.now(), this.warn);
  }

  /** False if the vault is busy. The tickets then stay, and the next start tries again. */
  private async save(captures: Capture[]): Promise<boolean> {
    const sizes = captures.map(({ ticket }) => sizeOf(ticket));
    try {
      if (!this.glance.indexIsFree(300)) throw new Error('The index is locked by another process.');
      await (await import('./capture.js')).saveCaptures(this.host, this.flags, captures, this.warn);
    } catch (error) {
      this.warn(`${messageOf(error)} The checkpoint will be saved when the next session starts.`);
      return false;
    }
    for (const [at, { ticket, checkpoint }] of captures.entries()) {
      if (ticket.ended) this.tickets.remove(ticket.id);
      else
        this.tickets.put({
          ...ticket,
          saved: { size: sizes[at] ?? 0, at: checkpoint.lines.length > 0 ? stampAt(this.host.now()) : '' },
        });
    }
    return true;
  }

  private async pickUp(tickets: Ticket[], view: Recollection): Promise<Recollection> {
    const captures = await Promise.all(tickets.toReversed().map((ticket) => this.read(ticket)));
    if (await this.save(captures)) return this.glance.view();
    const { unsavedNote } = await import('./read-capture.js');
    const unsaved = captures
      .filter(({ checkpoint }) => checkpoint.lines.length > 0)
      .map((capture) => unsavedNote(capture, view));
    return new Recollection([...view.notes, ...unsaved], view.layout);
  }

  private async sharedStandards(project: string | undefined): Promise<Line[]> {
    const alias = this.resolved.standardsSource;
    if (alias === undefined) return [];
    try {
      const view = await new Glance(await cachedSettings(this.host, this.flags, alias), this.warn).view();
      return requiredAmong(view.outside(), project, `vault ${alias}: `);
    } catch (error) {
      this.warn(messageOf(error));
      return [];
    }
  }

  private note({ id }: HookSession, lines: readonly Line[], keepEarlier: boolean): void {
    if (id !== undefined)
      this.attempt(() =>
        this.tickets.setShown(id, [...new Set([...(keepEarlier ? this.tickets.shown(id) : []), ...lines.map(markOf)])]),
      );
  }

  /** A home folder that cannot be written must not cost the briefing. */
  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.warn(`The session could not be noted: ${messageOf(error)}`);
    }
  }
}

/** By the start of the text, which is the same however far a line was cut. */
function markOf({ address, text }: Line): string {
  return nameFor(
    address +
      clip(text, 60)
        .replace(/^preference: /, '')
        .slice(0, 32),
  );
}
