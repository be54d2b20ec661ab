import type { Step } from '@slabwise/core';
import type { Crew } from './crew.js';
import { Discretisation } from './discretisation.js';
import { ErrorIntegrals, type SquaredErrors } from './error-integrals.js';
import { errorFromData, errorToData, withSlabTimes } from './failures.js';
import { History, type SlabSolution } from './history.js';
import { Observer } from './observer.js';
import { prepareSlab } from './prepare-slab.js';
import { RunLog, type Notes } from './run-log.js';
import type { Simulation } from './simulation.js';

export interface SlabReport {
  readonly step: Step;
  readonly squaredErrors: SquaredErrors;
  readonly notes: Notes;
  /** Of the boundaries that this thread has met so far. */
  readonly boundaryNames: readonly string[];
}

type Outcome = { readonly report: SlabReport } | { readonly error: unknown };

type Message =
  | { readonly kind: 'solution'; readonly solution: SlabSolution }
  | { readonly kind: 'report'; readonly index: number; readonly report: SlabReport }
  | { readonly kind: 'failure'; readonly index: number; readonly error: object }
  /** The slab that the user has asked for. */
  | { readonly kind: 'demand'; readonly index: number };

/** One thread's share of a march. */
export class Labourer {
  readonly discretisation: Discretisation;
  readonly history: History;
  readonly observer: Observer;
  readonly errors: ErrorIntegrals;
  private readonly crew: Crew;
  private readonly indexToOutcome = new Map<number, Outcome>();
  private demanded = 0;
  /** No slab from this one on can be solved: the last has been, or one has failed. */
  private end: number;

  constructor(simulation: Simulation, crew: Crew) {
    this.discretisation = new Discretisation(simulation, new RunLog());
    this.history = new History(this.discretisation);
    this.observer = new Observer(this.discretisation);
    this.errors = new ErrorIntegrals(this.discretisation);
    this.crew = crew;
    this.end = this.discretisation.slabCount;
  }

  /** Takes the slabs before this one as done, and shares what the history holds of them. */
  skipTo(index: number): void {
    while (this.crew.claim(index) !== undefined);
    for (const solution of this.history.solutionsFor(index - 1))
      this.crew.send({ kind: 'solution', solution } satisfies Message);
  }

  /** Works, or waits, until a slab is done. Slabs must be asked for in order. */
  async finish(index: number): Promise<SlabReport> {
    this.crew.send({ kind: 'demand', index } satisfies Message);
    this.advanceTo(index);
    for (this.readMessages(); !this.indexToOutcome.has(index); this.readMessages())
      await this.workOrWait();
    const outcome = this.indexToOutcome.get(index)!;
    if ('error' in outcome) throw outcome.error;
    return outcome.report;
  }

  /** Works on whatever slabs it can get, until the last is asked for and taken. */
  async assist(): Promise<void> {
    for (this.readMessages(); this.demanded < this.end - 1; this.readMessages())
      await this.workOrWait();
  }

  private async workOrWait(): Promise<void> {
    // Running only a little ahead of the user keeps memory flat.
    const index = this.crew.claim(Math.min(this.end, this.demanded + 2 * this.crew.size - 1));
    await (index === undefined ? this.crew.arrival() : this.work(index));
  }

  private async work(index: number): Promise<void> {
    const { discretisation, history, crew } = this;
    const planned = discretisation.plan(index);
    discretisation.timeline.forgetBefore(planned.start);
    let prepared;
    try {
      prepared = await prepareSlab(discretisation, planned);
      for (this.readMessages(); !history.isReadyFor(index); this.readMessages()) {
        if (index >= this.end) return;
        await crew.arrival();
      }
      const solution = await prepared.solve(history);
      history.add(solution);
      crew.send({ kind: 'solution', solution } satisfies Message);
      const slab = history.slab(index);
      const figures = discretisation.log.measure('report', () => ({
        step: this.observer.step(slab),
        squaredErrors: this.errors.over(slab),
      }));
      const report = {
        ...figures,
        notes: discretisation.log.take(),
        boundaryNames: discretisation.assembler.namesMet,
      };
      this.indexToOutcome.set(index, { report });
      crew.send({ kind: 'report', index, report } satisfies Message);
    } catch (error) {
      this.fail(index, withSlabTimes(error, planned));
      crew.send({ kind: 'failure', index, error: errorToData(error) } satisfies Message);
    } finally {
      prepared?.release();
    }
  }

  private readMessages(): void {
    for (const message of this.crew.receive() as Message[]) {
      if (message.kind === 'solution') this.history.add(message.solution);
      else if (message.kind === 'report') this.indexToOutcome.set(message.index, message);
      else if (message.kind === 'failure') this.fail(message.index, errorFromData(message.error));
      else this.advanceTo(message.index);
    }
  }

  private fail(index: number, error: unknown): void {
    this.indexToOutcome.set(index, { error });
    this.end = Math.min(this.end, index + 1);
  }

  private advanceTo(index: number): void {
    this.demanded = index;
    this.history.advanceTo(index);
    for (const known of this.indexToOutcome.keys())
      if (known < index) this.indexToOutcome.delete(known);
  }
}
