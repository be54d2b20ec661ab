import { inputError, type RunResult, type Slab, type Step } from '@slabwise/core';
import { soloCrew, type Crew } from './crew.js';
import { History, type SlabSolution } from './history.js';
import { warnOfIdleConditions } from './idle-conditions.js';
import { Labourer } from './labourer.js';
import { countSettledSlabs, isRepeatable } from './resuming.js';
import type { Simulation } from './simulation.js';
import { Tally, type TallyState } from './tally.js';

export interface MarchOptions {
  /** Stops the march before its next slab, with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Other threads, each of which runs `assist` on the same simulation. This option is not public. */
  readonly crew?: Crew;
}

/** With the steps so far, all that a march needs to go on. It is plain data, to store as it is. */
export interface MarchState {
  /** How many slabs are done. */
  readonly slabs: number;
  readonly seconds: number;
  readonly solutions: readonly unknown[];
  readonly tally: unknown;
}

/** The slabs of a run, each solved when it is asked for. A second loop goes on where the first left off. */
export interface March extends AsyncIterable<Slab> {
  /** Grows as the run goes on. */
  readonly warnings: readonly string[];
  /** How many slabs would be the same in a run that ended later. */
  readonly settledSlabs: number;
  /** The result so far. The error norms appear after the last slab. */
  summary(): RunResult;
  /** After the latest slab that was finished. */
  state(): MarchState;
  /**
   * Takes the place of the first slabs, before any is asked for and before any other thread starts.
   * With `verify` it solves the latest again, and refuses a state that does not match.
   */
  restore(state: MarchState, steps: readonly Step[], verify?: boolean): Promise<void>;
}

/** The longest that the march keeps the event loop, and with it an abort, waiting between slabs. */
const BUSY_MILLISECONDS = 200;

/** Solves a simulation slab by slab. Only the levels that the time scheme needs stay in memory. */
export function march(
  simulation: Simulation,
  { signal, crew = soloCrew() }: MarchOptions = {},
): March {
  let started = performance.now();
  const labourer = new Labourer(simulation, crew);
  const { discretisation, history } = labourer;
  const count = discretisation.slabCount;
  const tally = new Tally();
  const { steps, log } = tally;
  const warnings: string[] = [];
  const elapsed = (): number => (performance.now() - started) / 1e3;
  let latest: MarchState = { slabs: 0, seconds: 0, solutions: [], tally: tally.state() };
  let resumedFrom = 0;
  let settledSlabs: number | undefined;
  let failure: { error: unknown } | undefined;
  let lastPause = performance.now();

  async function advance(): Promise<Slab> {
    if (performance.now() - lastPause > BUSY_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    const index = steps.length;
    if (index > 0 && index === resumedFrom) labourer.skipTo(index);
    tally.add(await labourer.finish(index));
    const solutions = history.solutionsFor(index);
    latest = { slabs: index + 1, seconds: elapsed(), solutions, tally: tally.state() };
    updateWarnings();
    return labourer.observer.view(history.slab(index), steps[index]);
  }

  function updateWarnings(): void {
    if (steps.length === count) warnOfIdleConditions(discretisation.form, tally.namesMet, log.warn);
    warnings.push(...[...log.notes.warnings.values()].slice(warnings.length));
  }

  async function restore(state: MarchState, done: readonly Step[], verify = false): Promise<void> {
    if (steps.length > 0 || failure) throw inputError('restore a run before its first slab.');
    if (state.slabs === 0) return;
    const index = state.slabs - 1;
    // The run's own history stays empty until all is well.
    const past = new History(discretisation);
    for (const solution of state.solutions as SlabSolution[]) past.add(solution);
    if (verify && !(await isRepeatable(discretisation, past, index))) {
      throw inputError('a function or a plugin of the problem now gives another solution.', {
        code: 'changed',
      });
    }
    tally.restore(state.tally as TallyState, done, labourer.errors.over(past.slab(index)));
    for (const solution of past.solutionsFor(index)) history.add(solution);
    // The state has these slabs' notes already.
    discretisation.log.take();
    started -= state.seconds * 1e3;
    [latest, resumedFrom] = [state, state.slabs];
    updateWarnings();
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
    get settledSlabs() {
      return (settledSlabs ??= countSettledSlabs(discretisation));
    },
    [Symbol.asyncIterator]: () => ({ next }),
    state: () => latest,
    restore(state, done, verify) {
      const result = queue.then(() => restore(state, done, verify));
      queue = result.catch(() => undefined);
      return result;
    },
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
        errors: done ? tally.errors(labourer.errors.wanted) : {},
        warnings: [...warnings],
        seconds: { total: elapsed(), ...log.notes.seconds },
        statistics: { ...log.notes.statistics },
        resumedFrom,
        steps: [...steps],
      };
    },
  };
}

/** Lends this thread to another's march of the same simulation. */
export function assist(simulation: Simulation, crew: Crew): Promise<void> {
  return new Labourer(simulation, crew).assist();
}
