import { useEffect, useRef, useState } from 'preact/hooks';

export interface Loading<Data> {
  data?: Data;
  error?: Error;
  busy: boolean;
}

/**
 * Loads anew when `inputs` change, which abandons the load under way, and when `revision` does, which waits for it:
 * a vault that never stops changing must still be shown. The last data stays until the next is there.
 */
export function useLoad<Data>(
  load: (signal: AbortSignal) => Promise<Data>,
  inputs: unknown[],
  revision = 0,
): Loading<Data> {
  const [state, setState] = useState<Loading<Data>>({ busy: true });
  const [loaded, setLoaded] = useState(revision);
  const latest = useRef(load);
  latest.current = load;
  useEffect(() => {
    if (!state.busy) setLoaded(revision);
  }, [revision, state.busy]);
  useEffect(() => {
    const abandon = new AbortController();
    const settle = (result: Omit<Loading<Data>, 'busy'>): void =>
      void (abandon.signal.aborted || setState({ ...result, busy: false }));
    setState(({ data }) => ({ data, busy: true }));
    latest.current(abandon.signal).then(
      (data) => settle({ data }),
      (error: Error) => settle({ error }),
    );
    return () => abandon.abort();
  }, [...inputs, loaded]);
  return state;
}
