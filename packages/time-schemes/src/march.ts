import { INITIAL_STATE, type State } from '@slabwise/assembly';
import type { RunResult, Slab, Step } from '@slabwise/core';
import { Discretisation } from './discretisation.js';
import { ErrorTally } from './error-tally.js';
import { Observer } from './observer.js';
import { RunLog } from './run-log.js';
import type { Simulation } from './simulation.js';
import { solveSlab } from './solve-slab.js';

export interface MarchOptions {
  /** Stops the march before its next slab, with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The slabs of a run, each solved when it is asked for. A second loop goes on where the first left off. */
export interface March extends AsyncIterable<Slab> {
  /** Grows as the run goes on. */
  readonly warnings: readonly string[];
  /** The result so far. The error norms appear after the last slab. */
  summary(): RunResult;
}

/** The longest that the march keeps the event loop, and with it an abort, waiting between slabs. */
const BUSY_MILLISECONDS = 50;

/** Solves a simulation slab by slab. Only the levels that the time scheme needs stay in memory. */
export function march(simulation: Simulation, { signal }: MarchOptions = {}): March {
  const log = new RunLog();
  const discretisation = new Discretisation(simulation, log);
  const observer = new Observer(discretisation);
  const errors = new ErrorTally(discretisation);
  const count = discretisation.times.length - 1;
  const steps: Step[] = [];
  let levels: State[] = [INITIAL_STATE];
  let failure: { error: unknown } | undefined;
  let lastPause = performance.now();

  async function advance(): Promise<Slab> {
    if (performance.now() - lastPause > BUSY_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    const planned = discretisation.plan(steps.length);
    discretisation.timeline.forgetBefore(planned.start);
    const solved = await solveSlab(discretisation, planned, levels);
    const slab = log.measure('report', () => {
      errors.add(solved);
      return observer.observe(solved);
    });
    levels = [solved.at(solved.end), ...levels].slice(0, discretisation.scheme.memory);
    steps.push(slab.step);
    return slab;
  }

  // Each slab waits for the one before, even if two loops ask at once.
  let queue: Promise<unknown> = Promise.resolve();
  function next(): Promise<IteratorResult<Slab, undefined>> {
    const result = queue.then(async (): Promise<IteratorResult<Slab, undefined>> => {
      if (failure) throw failure.error;
      return steps.length < count ? { value: await advance() } : { done: true, value: undefined };
    });
    queue = result.then(
      () => undefined,
      (error: unknown) => (failure = { error }),
    );
    return result;
  }

  return {
    warnings: log.warnings,
    [Symbol.asyncIterator]: () => ({ next }),
    summary() {
      const done = steps.length === count;
      return {
        version: 1,
        status: done
          ? 'done'
          : failure && failure.error !== signal?.reason
            ? 'failed'
            : 'interrupted',
        unknownsMax: steps.reduce((most, step) => Math.max(most, step.unknowns), 0),
        errors: done ? errors.norms() : {},
        warnings: [...log.warnings],
        seconds: log.seconds,
        statistics: { ...log.statistics },
        resumedFrom: 0,
        steps: [...steps],
      };
    },
  };
}
