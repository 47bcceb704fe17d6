import { availableParallelism } from 'node:os';
import { WorkerThread } from '../system/index.js';
import type { Source } from './reading.js';
import type { Reading } from './rows.js';

export interface Changed {
  path: string;
  size: number;
  mtime: number;
}

/** With fewer files, a worker would not pay for its start. */
const FILES_PER_WORKER = 1000;
/** One thread writes all rows, and cannot keep up with more. */
const MOST_WORKERS = 2;
/** The thread that writes is idle a third of the time. From this many files, a worker that shares its core pays. */
export const LONG_RUN = 15_000;
const CHUNK_BYTES = 64 * 1024;
/** How far reading may run ahead of writing. */
const BYTES_AHEAD = 1536 * 1024;

function chunksOf(files: readonly Changed[]): { paths: string[]; bytes: number }[] {
  const chunks = [];
  let chunk;
  for (const { path, size } of files) {
    if (!chunk || chunk.bytes >= CHUNK_BYTES) chunks.push((chunk = { paths: [] as string[], bytes: 0 }));
    chunk.paths.push(path);
    chunk.bytes += size + 500;
  }
  return chunks;
}

/**
 * Reads files in order, a chunk at a time. If there are many, workers read ahead, and `readHere` gets only what they
 * fail to deliver: a thread that also parsed would compile the parser a second time, which costs more than it saves.
 */
export async function* readAll(
  source: Source,
  files: readonly Changed[],
  readHere: (path: string) => Reading,
): AsyncGenerator<Reading[]> {
  const chunks = chunksOf(files);
  const cores = availableParallelism();
  const spare = cores > 1 && files.length > LONG_RUN ? cores : cores - 1;
  const count = Math.min(spare, MOST_WORKERS, Math.floor(files.length / FILES_PER_WORKER));
  const readers = Array.from({ length: count }, () => new WorkerThread<string[], Reading[]>('reader', source));
  const ahead: Promise<Reading[] | undefined>[] = [];
  try {
    let [asked, bytesAhead] = [0, 0];
    for (const due of chunks) {
      for (; count > 0 && asked < chunks.length && bytesAhead < BYTES_AHEAD; asked++) {
        ahead.push(readers[asked % count]!.ask(chunks[asked]!.paths));
        bytesAhead += chunks[asked]!.bytes;
      }
      yield (await ahead.shift()) ?? due.paths.map(readHere);
      bytesAhead -= due.bytes;
    }
  } finally {
    for (const reader of readers) reader.stop();
  }
}
