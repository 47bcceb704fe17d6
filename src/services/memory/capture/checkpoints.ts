import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { absolutePath, isInside } from '../../../config/host.js';
import { PalaceError, messageOf } from '../../../core/errors.js';
import type { Extras } from './model/checkpoint.js';
import { GENERAL, projectNamed } from '../model/project.js';
import type { MemorySnapshot } from '../model/snapshot.js';
import { type NoteRecord, stampAt } from '../model/record.js';
import type { TranscriptEvent } from '../model/transcript.js';
import { checkoutOf, identityOf } from '../store/identity.js';
import { SessionSuccessors } from '../store/session-successors.js';
import type { Capture, HookContext, HookSession } from './context.js';
import { transcriptCatchesUp } from './late-transcript.js';
import type { ReadOptions } from './read-capture.js';
import { readJson } from '../store/json-file.js';
import { extractorProblemFile } from './context.js';
import type { QuickReader } from '../store/quick-reader.js';
import { type TrackedSession, type TrackedSessions, attempt, hasGrown, projectOf } from './tracked-sessions.js';

export type { HookContext, HookSession };

const PICKED_UP = 3;
const CHECKPOINT_EVERY_MS = 10 * 60_000;
/** A client gives the last hook about a second. What it cannot read by then, the next session's start does. */
const MOST_BYTES_AT_END = 12 << 20;
const NUDGE =
  'Palace: if this session has settled or found something that later sessions need (a decision, a cause, a rule), save it with palace_remember; otherwise ignore this line.';

/** Keeps track of sessions, and saves where each stands and what was said in it that lasts. Only saving loads the writer. */
export class Checkpoints {
  constructor(
    private readonly context: HookContext,
    private readonly reader: QuickReader,
    private readonly tracker: TrackedSessions,
  ) {}

  async take(session: HookSession, moment: 'turn' | 'compaction' | 'end', extras: Extras): Promise<void> {
    const earlier = session.id === undefined ? undefined : this.tracker.get(session.id);
    const { events } = session;
    const isIdle = earlier?.transcript && !hasGrown(earlier) && !events;
    if (moment === 'turn' && isIdle) return;
    if (moment === 'end' && session.id !== undefined)
      attempt(this.context.warn, () => this.successors.noteEnd(session.id ?? '', session.cwd));
    const snapshot = await this.reader.projects();
    const tracked = this.track(session, snapshot, moment === 'end');
    if (session.id === undefined) return this.context.warn('The input has no session_id, so no checkpoint was saved.');
    if (!this.mayCapture(tracked, snapshot)) return tracked.ended ? this.tracker.remove(tracked.id) : undefined;
    if (moment === 'turn' && events?.every(({ kind }) => kind !== 'reply') && !extras.reply)
      return this.keepWaiting(tracked, events);
    // What an earlier hook misses, a later one reads. Only the last has to wait.
    const isBehind = moment === 'end' && !(await transcriptCatchesUp(tracked.transcript, session.wholeAfter));
    const mostBytes = moment === 'end' ? MOST_BYTES_AT_END : undefined;
    const capture = await this.read(tracked, { ...extras, events, mostBytes });
    const age = this.context.host.now().getTime() - Date.parse(tracked.saved?.at ?? '');
    // Given events cannot be read again, so they are saved at once.
    const canWait = moment === 'turn' && age < CHECKPOINT_EVERY_MS && !events && capture.statements.length === 0;
    if (canWait) await this.advance(capture, capture.tracked);
    else if (!(await this.save([capture], isBehind)) && events) await this.keepWaiting(tracked, events);
  }

  /** A line that asks the agent to save what lasts: once after much work with nothing saved, and around a compaction. */
  nudge({ id }: HookSession, isCompacting = false): string | undefined {
    const { nudge_after_calls: most } = this.context.resolved.settings.memory;
    const tracked = id === undefined || most === 0 ? undefined : this.tracker.get(id);
    if (!tracked || (tracked.unsavedCalls ?? 0) < (isCompacting ? 1 : most)) return undefined;
    attempt(this.context.warn, () => this.tracker.put({ ...tracked, unsavedCalls: 0 }));
    return NUDGE;
  }

  /** Notes that a session is active, and returns what is known of it. */
  track(
    { id, cwd, transcript, agent, source }: HookSession,
    snapshot: MemorySnapshot,
    ended?: boolean,
  ): TrackedSession {
    const now = stampAt(this.context.host.now());
    const identity = isInside(this.context.resolved.root, absolutePath(this.context.host, cwd))
      ? undefined
      : identityOf(this.context.host, cwd);
    const earlier = id === undefined ? undefined : this.tracker.get(id);
    if (id !== undefined && !ended && (!earlier || source))
      attempt(this.context.warn, () =>
        this.successors.noteStart(id, cwd, source, () => this.tracker.lastActive(cwd, id)),
      );
    // The agent may wander into other folders; a session stays with the project in which it began.
    const tracked: TrackedSession = {
      id: id ?? '',
      cwd,
      identity,
      started: now,
      agent,
      ...earlier,
      active: now,
      ended: ended || undefined,
    };
    tracked.transcript = this.mayCapture(tracked, snapshot)
      ? transcript && absolutePath(this.context.host, transcript)
      : undefined;
    if (id !== undefined) attempt(this.context.warn, () => this.tracker.put(tracked));
    return tracked;
  }

  /** Saves what earlier sessions of a project left unsaved, and returns as notes what could not be saved. */
  async pickUp(project: string | undefined, snapshot: MemorySnapshot): Promise<NoteRecord[]> {
    this.reportExtractorProblem();
    const left = this.tracker
      .unsaved()
      .filter((other) => projectOf(other, snapshot)?.name === project && this.mayCapture(other, snapshot))
      .slice(0, PICKED_UP);
    if (left.length === 0) return [];
    const captures = await Promise.all(left.toReversed().map((tracked) => this.read(tracked)));
    if (await this.save(captures)) return [];
    const { unsavedNote } = await import('./read-capture.js');
    return captures
      .filter(({ checkpoint }) => checkpoint.lines.length > 0)
      .map((capture) => unsavedNote(capture, snapshot));
  }

  private get successors(): SessionSuccessors {
    return new SessionSuccessors(this.context.resolved.stateFolder);
  }

  private mayCapture(tracked: TrackedSession, snapshot: MemorySnapshot): boolean {
    const { entry, settings } = this.context.resolved;
    const marked = [tracked.cwd, checkoutOf(this.context.host, tracked.cwd), tracked.identity?.root].some(
      (folder) => folder && existsSync(join(folder, settings.ignore.marker_file)),
    );
    return (
      entry.mode === 'rw' &&
      settings.memory.capture &&
      !marked &&
      (projectOf(tracked, snapshot) ?? projectNamed(GENERAL, snapshot.projects())).capture
    );
  }

  private async read(tracked: TrackedSession, options: ReadOptions = {}): Promise<Capture> {
    const bookmark = this.tracker.bookmark(tracked.id);
    return (await import('./read-capture.js')).readCapture(this.context, tracked, { ...options, bookmark });
  }

  /** False if the vault is busy. The sessions then stay tracked, and the next start tries again. */
  private async save(captures: Capture[], isBehind = false): Promise<boolean> {
    try {
      if (this.reader.indexIsLocked(300)) throw new Error('The index is locked by another process.');
      await (
        await import('./save-captures.js')
      ).saveCaptures(await this.context.openPalace(), captures, this.context.warn);
      this.reader.readAgain();
    } catch (error) {
      this.context.warn(`${messageOf(error)} The checkpoint will be saved when the next session starts.`, error);
      return false;
    }
    for (const capture of captures) {
      const { tracked, checkpoint, size, isComplete } = capture;
      const at = checkpoint.lines.length > 0 ? stampAt(this.context.host.now()) : '';
      await this.advance(capture, { ...tracked, saved: { size, at } });
      // A session whose transcript is behind stays tracked, so the project's next session reads the rest.
      if (tracked.ended && isComplete && !isBehind) this.tracker.remove(tracked.id);
    }
    return true;
  }

  private async keepWaiting(tracked: TrackedSession, events: readonly TranscriptEvent[]): Promise<void> {
    this.tracker.put((await import('./read-capture.js')).withWaiting(tracked, events));
  }

  /** Notes that what a capture read has been dealt with. */
  private async advance({ bookmark, turns, isComplete }: Capture, tracked: TrackedSession): Promise<void> {
    if (bookmark) this.tracker.setBookmark(tracked.id, bookmark);
    this.tracker.put(tracked);
    const flags = this.context.resolved.extractorFlags;
    if (flags && isComplete && turns.length > 0)
      await (await import('./start-extractor.js')).startExtractor({ flags, tracked, turns });
  }

  /** The extractor runs unseen, so the next session tells the user why it failed. */
  private reportExtractorProblem(): void {
    const file = extractorProblemFile(this.context.host);
    const message = this.context.resolved.extractorFlags && readJson<string>(file);
    if (!message) return;
    this.context.warn(message, new PalaceError('invalid_setting', message));
    rmSync(file, { force: true });
  }
}
