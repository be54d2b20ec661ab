import type { RunResult, Slab } from '@slabwise/core';
import { march, type March } from '@slabwise/time-schemes';
import type { Crew } from '@slabwise/time-schemes/internal';
import { Keeper } from './checkpoints/keeper.js';
import { identify } from './checkpoints/signature.js';
import type { PluginOptions } from './default-plugins.js';
import { LIMITS } from './limits.js';
import { checkMemory } from './memory.js';
import type { Problem } from './problem.js';
import { openProblem } from './resolve/open-problem.js';
import { resolveSimulation } from './resolve/simulation.js';

export interface SolveOptions extends PluginOptions {
  /** Stops the run between two slabs, by throwing the signal's reason. */
  readonly signal?: AbortSignal;
  /** In bytes (8 GB). A problem that is estimated to need more is refused. */
  readonly memoryLimit?: number;
}

/** A slab is computed when it is asked for. Leaving a loop pauses the run; it can be taken up again. */
export interface Run extends AsyncIterable<Slab> {
  readonly slabCount: number;
  /** How many slabs a run to a later end can take over. With `cg` and `bdf`, the last few depend on the end. */
  readonly settledSlabs: number;
  /** Grows as the run goes. */
  readonly warnings: readonly string[];
  /** The result so far, also after a failure. */
  summary(): RunResult;
  /** Computes whatever slabs are left. */
  result(): Promise<RunResult>;
  /** All that it takes to go on after the latest slab. `note` is any plain data of your own. */
  checkpoint(note?: unknown): Uint8Array;
  /**
   * Goes on from a checkpoint of the same problem, whose end may have been earlier, and gives its
   * note. Call it before the first slab. A refusal has the code `changed`, `damaged` or `newer`.
   */
  restore(checkpoint: Uint8Array): Promise<unknown>;
}

/** Further threads, which must be dismissed when the run is over. */
export interface Team extends Crew {
  dismiss(): void;
}

/** Starting and warming up a thread costs about as much as solving for this many unknowns. */
const UNKNOWNS_PER_THREAD = 150_000;
/** Each thread holds a slab of its own. Together they take at most this share of the memory limit. */
const SHARE_FOR_THREADS = 0.25;

/** Checks the problem at once, and throws a `SlabwiseError` if it is wrong as stated. */
export function solve(problem: Problem, options: SolveOptions = {}): Run {
  return startRun(problem, options, () => undefined);
}

/** `hire` is told how many threads the problem could use, and the files that it names. */
export function startRun(
  problem: Problem,
  options: SolveOptions,
  hire: (useful: number, pathToBytes: ReadonlyMap<string, Uint8Array>) => Team | undefined,
): Run {
  const { signal, memoryLimit = LIMITS.memory, plugins = [], readFile } = options;
  const pathToBytes = new Map<string, Uint8Array>();
  const readAndKeep =
    readFile && ((path: string): Uint8Array => pathToBytes.set(path, readFile(path)).get(path)!);
  const { outline, geometry, explain } = openProblem(problem, { plugins, readFile: readAndKeep });
  let team: Team | undefined;
  try {
    const simulation = resolveSimulation(outline, geometry);
    const { unknowns, bytes } = checkMemory(simulation, memoryLimit);
    const slabCount = geometry.times ? geometry.times.length - 1 : 1;
    team = hire(
      Math.floor(
        Math.min(
          slabCount,
          (unknowns * slabCount) / UNKNOWNS_PER_THREAD,
          (SHARE_FOR_THREADS * memoryLimit) / bytes,
        ),
      ),
      pathToBytes,
    );
    const slabs = march(simulation, { signal, crew: team });
    // Taken now, since the caller may go on to change the problem's object.
    const identity = identify(outline, plugins, pathToBytes);
    return toRun(
      slabs,
      new Keeper(slabs, geometry.times ?? [], identity),
      slabCount,
      outline.title,
      explain,
      team,
    );
  } catch (error) {
    team?.dismiss();
    throw explain(error);
  }
}

function toRun(
  slabs: March,
  keeper: Keeper,
  slabCount: number,
  title: string | undefined,
  explain: (error: unknown) => unknown,
  team: Team | undefined,
): Run {
  const iterator = slabs[Symbol.asyncIterator]();
  async function next(): Promise<IteratorResult<Slab>> {
    try {
      const result = await iterator.next();
      keeper.follow();
      if (result.done || result.value.index === slabCount - 1) team?.dismiss();
      return result;
    } catch (error) {
      team?.dismiss();
      throw explain(error);
    }
  }
  const summary = (): RunResult => ({ ...(title && { title }), ...slabs.summary() });
  return {
    slabCount,
    get settledSlabs() {
      return slabs.settledSlabs;
    },
    warnings: slabs.warnings,
    summary,
    checkpoint: (note) => keeper.checkpoint(note),
    restore: (checkpoint) =>
      keeper.restore(checkpoint).catch((error: unknown) => {
        throw explain(error);
      }),
    async result(): Promise<RunResult> {
      while (!(await next()).done);
      return summary();
    },
    [Symbol.asyncIterator]: () => ({ next }),
  };
}
