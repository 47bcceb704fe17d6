import { cached } from '../../../core/collections.js';
import { fold, withoutMd } from '../../../core/paths.js';
import { hasAnchor } from '../../../core/markdown/locate.js';
import { parseOutline } from '../../../core/markdown/parse.js';
import type { ParsedNote } from '../../../core/markdown/types.js';
import type { LinkPlace, NoteFilter, NoteIndex } from '../../index/index.js';
import type { Job } from '../../system/index.js';
import type { Vault } from '../../vault/index.js';

export interface BrokenLink extends LinkPlace {
  missing: 'file' | 'heading' | 'block';
}

export interface AmbiguousLink extends LinkPlace {
  resolved: string;
  candidates: string[];
}

/** Links to a file, a heading or a block that does not exist. */
export async function brokenLinks(
  { index, limits }: Pick<Vault, 'index' | 'limits'>,
  filter: NoteFilter,
  job: Job,
): Promise<BrokenLink[]> {
  const broken: BrokenLink[] = [];
  // The links come grouped by the note that they lead to.
  const latest = new Map<number, ParsedNote>();
  const noteWith = (id: number): ParsedNote => cached(latest, id, () => parseOutline(index.text(id) ?? '', limits), 1);
  for await (const { path, line, target, subpath, id } of job.each(index.health.linksToCheck(filter))) {
    if (id === null || subpath === null) broken.push({ path, line, target, missing: 'file' });
    else if (!hasAnchor(noteWith(id), subpath))
      broken.push({
        path,
        line,
        target: `${target}#${subpath}`,
        missing: subpath.startsWith('^') ? 'block' : 'heading',
      });
  }
  return broken.sort((a, b) => (a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1));
}

/** Links whose target, as written, fits several files. A full or a relative path never does. */
export function ambiguousLinks(index: NoteIndex, filter: NoteFilter): AmbiguousLink[] {
  const fitting = new Map<string, string[]>();
  return index.health.linksToSharedNames(filter).flatMap((link) => {
    const written = fold(withoutMd(link.target));
    const fits = (path: string): boolean => `/${fold(withoutMd(path))}`.endsWith(`/${written}`);
    const candidates = cached(fitting, written, () => index.pathsNamed(link.target).filter(fits).sort());
    const isFullPath = written.includes('/') && fold(withoutMd(link.resolved)) === written;
    return candidates.length > 1 && !isFullPath ? [{ ...link, candidates: candidates.slice(0, 5) }] : [];
  });
}
