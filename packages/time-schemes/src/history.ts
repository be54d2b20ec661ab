import {
  combinePast,
  combineStates,
  INITIAL_STATE,
  statesOf,
  type SlabFunctions,
  type State,
} from '@slabwise/assembly/internal';
import { inputError } from '@slabwise/core';
import type { Discretisation, PlannedSlab } from './discretisation.js';

/** What solving a slab gives, as plain data. */
export interface SlabSolution {
  readonly index: number;
  readonly functions: SlabFunctions;
  readonly unknownCount: number;
  readonly iterations: number;
  readonly newtonSteps?: number;
  /** The aggregates of the inside, for pictures. */
  readonly pieceToRoot?: Int32Array;
}

export interface SolvedSlab extends PlannedSlab, SlabSolution {
  /** The solution just before the slab. */
  readonly previous: State;
  /** Outside the slab, this continues its polynomial in time. */
  at(time: number): State;
}

/** The solutions of the latest slabs, whichever thread found them. */
export class History {
  private readonly discretisation: Discretisation;
  private readonly indexToEntry = new Map<number, { solution: SlabSolution; states?: State[] }>();

  constructor(discretisation: Discretisation) {
    this.discretisation = discretisation;
  }

  add(solution: SlabSolution): void {
    this.indexToEntry.set(solution.index, { solution });
  }

  /** Whether all that a slab needs of the past is here. */
  isReadyFor(index: number): boolean {
    for (let k = this.oldestFor(index); k < index; k++) if (!this.indexToEntry.has(k)) return false;
    return true;
  }

  /** All that it takes to solve a slab again, and to go on after it. */
  solutionsFor(index: number): SlabSolution[] {
    const oldest = this.oldestFor(index);
    return Array.from(
      { length: index + 1 - oldest },
      (_, k) => this.indexToEntry.get(oldest + k)!.solution,
    );
  }

  /** Drops what no slab from this one on needs. */
  advanceTo(index: number): void {
    for (const known of this.indexToEntry.keys())
      if (known < this.oldestFor(index)) this.indexToEntry.delete(known);
  }

  /** The solutions at the start of a slab and of those before it, latest first. */
  levels(index: number): State[] {
    const count = Math.min(this.discretisation.scheme.memory, index + 1);
    return Array.from({ length: count }, (_, age) => {
      if (age === index) return INITIAL_STATE;
      const { plan, end } = this.discretisation.plan(index - 1 - age);
      const { unknowns, past = [] } = plan.solution(end);
      // Otherwise each level would hold on to all those before it.
      if (past.some((weight) => weight !== 0))
        throw inputError(
          'the time scheme must give the solution at the end of a slab by its unknowns alone. Make that value an unknown.',
        );
      return combineStates(unknowns, this.states(index - 1 - age));
    });
  }

  slab(index: number): SolvedSlab {
    const planned = this.discretisation.plan(index);
    const [levels, states] = [this.levels(index), this.states(index)];
    return {
      ...planned,
      ...this.indexToEntry.get(index)!.solution,
      previous: levels[0],
      at(time) {
        const { unknowns, past } = planned.plan.solution(time);
        return combineStates([...unknowns, 1], [...states, combinePast(past, levels)]);
      },
    };
  }

  /** A slab needs its own past levels, and for its first guess those of the slab before. */
  private oldestFor(index: number): number {
    return Math.max(0, index - 1 - this.discretisation.scheme.memory);
  }

  private states(index: number): State[] {
    const { layout, timeline } = this.discretisation;
    const entry = this.indexToEntry.get(index)!;
    return (entry.states ??= statesOf(entry.solution.functions, layout, (time) =>
      timeline.lazily(time),
    ));
  }
}
