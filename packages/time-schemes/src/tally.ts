import type { ErrorNorms, Step } from '@slabwise/core';
import type { SlabReport } from './labourer.js';
import { RunLog, type Notes } from './run-log.js';

type Squares = Readonly<Record<string, number>>;

/** A tally without its steps, as plain data. None of it depends on when the run ends. */
export interface TallyState {
  /** Summed over all slabs but the latest, whose share depends on whether it is the last. */
  readonly earlierSquares: Squares;
  readonly notes: Notes;
  readonly boundaryNames: readonly string[];
}

/** Adds up the reports of a run's slabs, in order. */
export class Tally {
  readonly steps: Step[] = [];
  readonly log = new RunLog();
  readonly namesMet = new Set<string>();
  private earlierSquares: Squares = {};
  private latestSquares: Squares = {};

  add({ step, squaredErrors, notes, boundaryNames }: SlabReport): void {
    this.steps.push(step);
    this.log.merge(notes);
    for (const name of boundaryNames) this.namesMet.add(name);
    this.earlierSquares = this.squares();
    this.latestSquares = squaredErrors;
  }

  errors(norms: readonly (keyof ErrorNorms)[]): ErrorNorms {
    const squares = this.squares();
    return Object.fromEntries(norms.map((norm) => [norm, Math.sqrt(squares[norm])]));
  }

  state(): TallyState {
    const copy = new RunLog();
    copy.merge(this.log.notes);
    const { earlierSquares, namesMet } = this;
    return { earlierSquares, notes: copy.notes, boundaryNames: [...namesMet] };
  }

  restore(state: TallyState, steps: readonly Step[], latestSquares: Squares): void {
    this.log.merge(state.notes);
    for (const name of state.boundaryNames) this.namesMet.add(name);
    for (const step of steps) this.steps.push(step);
    this.earlierSquares = state.earlierSquares;
    this.latestSquares = latestSquares;
  }

  private squares(): Squares {
    const sums = { ...this.earlierSquares };
    for (const [norm, square] of Object.entries(this.latestSquares))
      sums[norm] = (sums[norm] ?? 0) + square;
    return sums;
  }
}
