import { parentPort, workerData } from 'node:worker_threads';
import { Tokeniser } from '../../core/text/tokeniser.js';
import { type Source, readingOf } from './reading.js';

const tokeniser = new Tokeniser();

parentPort?.on('message', (paths: string[]) =>
  parentPort?.postMessage(paths.map((path) => readingOf(workerData as Source, path, tokeniser))),
);
