// The entry point of the thread that `launch` starts. Nothing imports it.
import { parentPort, workerData } from 'node:worker_threads';
import type { LaunchData, WorkerMessage } from './launch.js';
import { main } from './main.js';
import { tuneEngine } from './tune-engine.js';

const { argv, columns } = workerData as LaunchData;
const interruption = new AbortController();
const sender =
  (kind: WorkerMessage['kind']) =>
  (text: string): void =>
    parentPort!.postMessage({ kind, text });

parentPort!.once('message', () => interruption.abort());
parentPort!.unref();
tuneEngine();
process.exit(
  await main(argv, {
    out: sender('out'),
    err: sender('err'),
    lastWords: sender('lastWords'),
    columns,
    signal: interruption.signal,
  }),
);
