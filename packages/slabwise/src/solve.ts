import type { RunResult, Slab } from '@slabwise/core';
import { march, type March } from '@slabwise/time-schemes';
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

/** Checks the problem at once, and throws a `SlabwiseError` if it is wrong as stated. */
export function solve(problem: Problem, options: SolveOptions = {}): Run {
  const { signal, memoryLimit = LIMITS.memory } = options;
  const { outline, geometry, explain } = openProblem(problem, options);
  try {
    const simulation = resolveSimulation(outline, geometry);
    checkMemory(simulation, memoryLimit);
    const slabCount = geometry.times ? geometry.times.length - 1 : 1;
    return toRun(march(simulation, { signal }), slabCount, outline.title, explain);
  } catch (error) {
    throw explain(error);
  }
}

function toRun(
  slabs: March,
  slabCount: number,
  title: string | undefined,
  explain: (error: unknown) => unknown,
): Run {
  const iterator = slabs[Symbol.asyncIterator]();
  const next = (): Promise<IteratorResult<Slab>> =>
    iterator.next().catch((error: unknown) => Promise.reject(explain(error)));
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
