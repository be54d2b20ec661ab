import { availableParallelism, totalmem } from 'node:os';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { computationError, inputError } from '@slabwise/core';
import type { Problem } from '../problem.js';
import { startRun, type Run, type SolveOptions, type Team } from '../solve.js';
import { locateModule } from './load-plugins.js';
import { portCrew, type Wiring } from './port-crew.js';
import { THREAD_LIMITS } from './thread-limits.js';

export interface ThreadOptions extends SolveOptions {
  /** The most threads to use, this one included. The default is one per core. */
  readonly threads?: number;
  /**
   * The modules whose default exports are `plugins`, for other threads to load: file URLs, paths
   * from the working folder, or packages.
   */
  readonly pluginModules?: readonly (string | URL)[];
}

/** All that a further thread needs to set up the same simulation. */
export interface Assignment {
  readonly problem: Problem;
  readonly pluginModules: readonly string[];
  readonly pathToBytes: ReadonlyMap<string, Uint8Array>;
  readonly wiring: Wiring;
}

/**
 * `solve`, with worker threads where they pay. Functions cannot pass between threads, so a problem
 * that holds any, or plugins without their modules, runs on this thread alone.
 */
export function solve(problem: Problem, options: ThreadOptions = {}): Run {
  const { threads = availableParallelism(), plugins = [] } = options;
  if (!Number.isInteger(threads) || threads < 1)
    throw inputError('threads must be a whole number from 1 on.');
  const pluginModules = locatePluginModules(options);
  return startRun(problem, { memoryLimit: machineMemory(), ...options }, (useful, pathToBytes) => {
    const size = Math.min(threads, useful);
    if (size < 2 || (plugins.length > 0 && pluginModules.length === 0) || !isPlainData(problem))
      return undefined;
    return hire(size, { problem, pluginModules, pathToBytes });
  });
}

/** Checked whether or not a thread starts, so that a small trial shows what a large run would. */
function locatePluginModules({ plugins, pluginModules = [] }: ThreadOptions): string[] {
  if (!Array.isArray(pluginModules))
    throw inputError('pluginModules must be a list of file URLs, paths or packages.');
  if (pluginModules.length > 0 && !plugins)
    throw inputError(
      'pluginModules serves only the other threads. Import the modules too, and pass their default exports as plugins.',
    );
  return pluginModules.map((module) => locateModule(module, 'pluginModules'));
}

/** A container's limit, where there is one. */
export function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Copying drops the methods of an instance without complaint, so those count as functions too. */
function isPlainData(value: unknown, seen = new Set<unknown>()): boolean {
  if (typeof value !== 'object') return typeof value !== 'function';
  if (value === null || seen.has(value) || ArrayBuffer.isView(value)) return true;
  seen.add(value);
  const isPlain =
    Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  return isPlain && Object.values(value).every((item) => isPlainData(item, seen));
}

function hire(size: number, task: Omit<Assignment, 'wiring'>): Team {
  const taken = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const threadToPorts = Array.from({ length: size }, (): MessagePort[] => []);
  for (let thread = 0; thread < size; thread++) {
    for (let other = 0; other < thread; other++) {
      const { port1, port2 } = new MessageChannel();
      threadToPorts[thread].push(port1);
      threadToPorts[other].push(port2);
    }
  }
  const [own, ...others] = threadToPorts;
  const crew = portCrew({ ports: own, taken });
  const start = (ports: MessagePort[]): Worker => {
    const workerData: Assignment = { ...task, wiring: { ports, taken } };
    const worker = new Worker(new URL('./assistant.js', import.meta.url), {
      workerData,
      transferList: ports,
      resourceLimits: THREAD_LIMITS,
    });
    const stop = (cause: string): void =>
      crew.fail(
        computationError(
          `a worker thread stopped: ${cause.replace(/\.$/, '')}. Try again with one thread.`,
        ),
      );
    worker.on('error', (error) => stop(error?.message ?? String(error)));
    worker.on('exit', (code) => code !== 0 && stop(`it exited with ${code}`));
    worker.unref();
    return worker;
  };
  let workers: Worker[] | undefined;
  return {
    ...crew,
    // A run that is only checked, and never asked for a slab, starts no thread.
    send(message) {
      workers ??= others.map(start);
      crew.send(message);
    },
    dismiss() {
      for (const worker of workers ?? []) void worker.terminate();
      for (const port of own) port.close();
    },
  };
}
