import { useState } from 'preact/hooks';
import { useSession } from './session.js';
import { type Loading, useLoad } from './use-load.js';

export interface PageEnd {
  total: number;
  next_offset?: number;
}

export type Items<Item> = PageEnd & { items: Item[] };

/**
 * The `first` items of a list, kept current, and the way to ask for another number of them. Tools page by tokens, so
 * that may take several calls. While none is wanted there is no data.
 */
export function usePages<Item>(
  first: number,
  page: (paging: { offset: number; limit: number }, signal: AbortSignal) => Promise<Items<Item>>,
  inputs: unknown[],
): [loading: Loading<Items<Item> | undefined>, show: (count: number) => void] {
  const [wanted, show] = useState(first);
  const gather = async (signal: AbortSignal): Promise<Items<Item> | undefined> => {
    if (wanted === 0) return undefined;
    const items: Item[] = [];
    for (let offset = 0; ;) {
      const { items: more, total, next_offset } = await page({ offset, limit: wanted - offset }, signal);
      items.push(...more);
      if (next_offset === undefined || more.length === 0 || items.length >= wanted)
        return { items, total, next_offset };
      offset = next_offset;
    }
  };
  return [useLoad(gather, [...inputs, wanted], useSession().revision), show];
}
