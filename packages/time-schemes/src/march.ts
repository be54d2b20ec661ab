import type { RunResult, Slab, Step } from '@slabwise/core';
import { soloCrew, type Crew } from './crew.js';
import { warnOfIdleConditions } from './idle-conditions.js';
import { Labourer } from './labourer.js';
import { RunLog } from './run-log.js';
import type { Simulation } from './simulation.js';

export interface MarchOptions {
  /** Stops the march before its next slab, with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Other threads, each of which runs `assist` on the same simulation. */
  readonly crew?: Crew;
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
export function march(
  simulation: Simulation,
  { signal, crew = soloCrew() }: MarchOptions = {},
): March {
  const started = performance.now();
  const labourer = new Labourer(simulation, crew);
  const count = labourer.discretisation.slabCount;
  const log = new RunLog();
  const warnings: string[] = [];
  const squares = { l2Final: 0, l2SpaceTime: 0, dg: 0 };
  const norms = labourer.errors.wanted;
  const steps: Step[] = [];
  const namesMet = new Set<string>();
  let failure: { error: unknown } | undefined;
  let lastPause = performance.now();

  async function advance(): Promise<Slab> {
    if (performance.now() - lastPause > BUSY_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    const index = steps.length;
    const { step, squaredErrors, notes, boundaryNames } = await labourer.finish(index);
    log.merge(notes);
    for (const name of boundaryNames) namesMet.add(name);
    if (index === count - 1) warnOfIdleConditions(labourer.discretisation.form, namesMet, log.warn);
    warnings.push(...[...log.notes.warnings.values()].slice(warnings.length));
    for (const norm of norms) squares[norm] += squaredErrors[norm];
    steps.push(step);
    return labourer.observer.view(labourer.history.slab(index), step);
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
    warnings,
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
        errors: done
          ? Object.fromEntries(norms.map((norm) => [norm, Math.sqrt(squares[norm])]))
          : {},
        warnings: [...warnings],
        seconds: { total: (performance.now() - started) / 1e3, ...log.notes.seconds },
        statistics: { ...log.notes.statistics },
        resumedFrom: 0,
        steps: [...steps],
      };
    },
  };
}

/** Lends this thread to another's march of the same simulation. */
export function assist(simulation: Simulation, crew: Crew): Promise<void> {
  return new Labourer(simulation, crew).assist();
}
