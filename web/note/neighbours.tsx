import { useSession } from '../app/session.js';
import { useLoad } from '../app/use-load.js';
import { type PageEnd, usePages } from '../app/use-pages.js';
import { number, plain } from '../parts/format.js';
import { More, NoteLink } from '../parts/layout.js';
import { Loaded } from '../parts/status.js';

interface Links {
  incoming: { path: string; line: number; context: string }[];
  incoming_page: PageEnd;
}

export function Backlinks({ path }: { path: string }) {
  const { api } = useSession();
  const page = async (paging: object, signal: AbortSignal) => {
    const { incoming, incoming_page } = await api.call<Links>(
      'links',
      { path, direction: 'incoming', ...paging },
      signal,
    );
    return { items: incoming, ...incoming_page };
  };
  const [loading, show] = usePages(8, page, [path]);
  return (
    <section aria-label="Backlinks">
      <h2>
        Backlinks <small>{loading.data && number(loading.data.total)}</small>
      </h2>
      <Loaded from={loading}>
        {(links) => (
          <>
            {links.total === 0 && <p class="faint">No note links here.</p>}
            <ul>
              {links.items.map((link) => (
                <li>
                  <NoteLink path={link.path} line={link.line} />
                  <p>{plain(link.context)}</p>
                </li>
              ))}
            </ul>
            <More of={links} show={show} />
          </>
        )}
      </Loaded>
    </section>
  );
}

export function Related({ path }: { path: string }) {
  const { api, revision } = useSession();
  type Found = { results: { path: string; title: string; reasons: string[] }[] };
  const loading = useLoad((signal) => api.call<Found>('related', { path, limit: 6 }, signal), [path], revision);
  return (
    <section aria-label="Related notes">
      <h2>Related</h2>
      <Loaded from={loading}>
        {({ results }) => (
          <>
            {results.length === 0 && <p class="faint">No note is like this one.</p>}
            <ul>
              {results.map((note) => (
                <li>
                  <NoteLink path={note.path}>{note.title}</NoteLink>
                  <p>{note.reasons.join(' · ')}</p>
                </li>
              ))}
            </ul>
          </>
        )}
      </Loaded>
    </section>
  );
}
