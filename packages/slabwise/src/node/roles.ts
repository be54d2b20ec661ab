// What the threads do. The command's bundle is this file with all that it imports.
import { parentPort, workerData } from 'node:worker_threads';
import type { LaunchData, WorkerMessage } from './launch.js';
import type { Assignment } from './threads.js';

/** The thread that `launch` starts. It gives the exit status. */
export async function worker({ argv, columns } = workerData as LaunchData): Promise<number> {
  const interruption = new AbortController();
  const sender =
    (kind: WorkerMessage['kind']) =>
    (text: string): void =>
      parentPort?.postMessage({ kind, text });
  parentPort?.once('message', () => interruption.abort());
  parentPort?.unref();
  const { main } = await import('./main.js');
  return main(argv, {
    out: sender('out'),
    err: sender('err'),
    lastWords: sender('lastWords'),
    columns,
    signal: interruption.signal,
  });
}

/** Each further thread of a run. */
export async function assistant(): Promise<void> {
  const { assistWith } = await import('./assist-with.js');
  await assistWith(workerData as Assignment);
}
