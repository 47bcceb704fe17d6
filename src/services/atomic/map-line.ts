import { gistOf } from '../../core/atomic/gist.js';
import { hubMap } from '../../core/atomic/hub.js';
import { PalaceError } from '../../core/errors.js';
import { property } from '../../core/note/facts.js';
import type { ParsedNote } from '../../core/note/types.js';
import { LinkWriter } from '../autolink/link-writer.js';
import type { Draft } from '../vault/draft.js';
import type { NoteFile } from '../vault/files.js';

/** Keeps a hub's line on a child true to the child. A line that someone has reworded is theirs, and stays. */
export function refreshMapLine(draft: Draft, before: NoteFile, after: NoteFile): void {
  const target = /^\[\[([^|#\]]+)/.exec(String(property(after.note.properties, 'parent') ?? ''))?.[1];
  if (target === undefined) return;
  const [was, is] = [ending(before.note), ending(after.note)];
  const links = new LinkWriter(draft.vault, draft.added());
  const hubPath = was === is ? undefined : links.resolve(target, after.path);
  const hub = hubPath === undefined ? undefined : draft.tryRead(hubPath);
  const map = hub && hubMap(hub);
  if (!hub || !map) return;
  const link = hub.note.links.find(
    ({ start, end, target: child }) =>
      map.start <= start &&
      start < map.sectionEnd &&
      links.resolve(child, hub.path) === after.path &&
      /^.*/.exec(hub.text.slice(end))?.[0] === was,
  );
  try {
    if (link) draft.splice(hub, [{ start: link.end, end: link.end + was.length, text: is }]);
  } catch (error) {
    // The child may be open to edits where its hub is not.
    if (!(error instanceof PalaceError && error.code === 'read_only')) throw error;
  }
}

/** What follows the link in the child's line. */
function ending(child: ParsedNote): string {
  const gist = gistOf(child);
  return gist && `: ${gist}`;
}
