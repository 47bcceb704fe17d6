import { useEffect, useState } from 'preact/hooks';

export type Query = Record<string, string | undefined>;

/** All that is on the screen follows from the address: `#/vault/view?query`. */
export interface Route {
  vault: string;
  view: string;
  query: Query;
}

export function addressOf({ vault, view, query }: Route): string {
  const given = new URLSearchParams(Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  const search = String(given).replaceAll('%2F', '/').replaceAll('%3A', ':');
  return `#/${encodeURIComponent(vault)}/${view}${search && `?${search}`}`;
}

function currentRoute(): Route {
  const [, vault = '', view = '', search = ''] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  // Unlike decodeURIComponent, this takes a damaged address.
  const alias = new URLSearchParams(`v=${vault}`).get('v') ?? '';
  return { vault: alias, view: view || 'map', query: Object.fromEntries(new URLSearchParams(search)) };
}

/** Changes part of the query with no entry in the history, as typing should. */
export function amend(query: Query): void {
  const route = currentRoute();
  location.replace(addressOf({ ...route, query: { ...route.query, ...query } }));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = (): void => setRoute(currentRoute());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return route;
}
