import type { RunResult, Slab } from '@slabwise/core';
import { march, type Crew, type March } from '@slabwise/time-schemes';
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
  /** Grows as the run goes. */
  readonly warnings: readonly string[];
  /** The result so far, also after a failure. */
  summary(): RunResult;
  /** Computes whatever slabs are left. */
  result(): Promise<RunResult>;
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

/** `hire` is told how many threads the problem could use. */
export function startRun(
  problem: Problem,
  options: SolveOptions,
  hire: (useful: number) => Team | undefined,
): Run {
  const { signal, memoryLimit = LIMITS.memory } = options;
  const { outline, geometry, explain } = openProblem(problem, options);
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
    );
    return toRun(
      march(simulation, { signal, crew: team }),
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
  slabCount: number,
  title: string | undefined,
  explain: (error: unknown) => unknown,
  team: Team | undefined,
): Run {
  const iterator = slabs[Symbol.asyncIterator]();
  async function next(): Promise<IteratorResult<Slab>> {
    try {
      const result = await iterator.next();
      if (result.value?.index === slabCount - 1) team?.dismiss();
      return result;
    } catch (error) {
      team?.dismiss();
      throw explain(error);
    }
  }
  const summary = (): RunResult => ({ ...(title && { title }), ...slabs.summary() });
  return {
    slabCount,
    warnings: slabs.warnings,
    summary,
    async result(): Promise<RunResult> {
      while (!(await next()).done);
      return summary();
    },
    [Symbol.asyncIterator]: () => ({ next }),
  };
}
