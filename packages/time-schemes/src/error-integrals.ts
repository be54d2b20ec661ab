import {
  combineStates,
  Functionals,
  isZeroState,
  ofError,
  squaredNorm,
} from '@slabwise/assembly/internal';
import type { ErrorNorms } from '@slabwise/core';
import type { Discretisation } from './discretisation.js';
import type { SolvedSlab } from './history.js';
import { timeRule } from './time-rule.js';

type Norm = keyof ErrorNorms;

export type SquaredErrors = Record<Norm, number>;

/**
 * Gives each slab's share of the squared error norms. The square of the DG norm is that of the final error, plus
 * those of the jumps between slabs, plus the time integral of the equation's energy.
 */
export class ErrorIntegrals {
  private readonly discretisation: Discretisation;
  readonly wanted: readonly Norm[];
  /** The norms that have a time integral, and its integrands. */
  private readonly integrated: readonly Norm[];
  private readonly integrands: Functionals;
  private readonly finalError: Functionals;
  private readonly jump: Functionals;

  constructor(discretisation: Discretisation) {
    const { form, layout, simulation } = discretisation;
    const square = squaredNorm(form, layout.mesh.dimension);
    const available: Norm[] = !form.fields[0].exact
      ? []
      : simulation.time
        ? ['l2Final', 'l2SpaceTime', 'dg']
        : ['l2Final'];
    this.discretisation = discretisation;
    this.wanted = available.filter(
      (norm) =>
        (simulation.report?.errors?.includes(norm) ?? true) && (norm !== 'dg' || form.energy),
    );
    this.integrated = this.wanted.filter((norm) => norm !== 'l2Final');
    this.integrands = new Functionals(
      this.integrated.map((norm) => ofError(norm === 'dg' ? form.energy! : square, form)),
      layout,
    );
    this.finalError = new Functionals([ofError(square, form)], layout);
    this.jump = new Functionals([square], layout);
  }

  over(slab: SolvedSlab): SquaredErrors {
    const { timeline, scheme, slabCount } = this.discretisation;
    const squares = { l2Final: 0, l2SpaceTime: 0, dg: 0 };
    if (this.integrated.length > 0) {
      for (const { time, weight } of timeRule(slab.start, slab.end, scheme.order + 2)) {
        const values = this.integrands.evaluate(timeline.glimpse(time), slab.at(time));
        this.integrated.forEach((norm, k) => (squares[norm] += weight * values[k]));
      }
    }
    if (this.wanted.includes('dg')) {
      const jump = combineStates([1, -1], [slab.at(slab.start), slab.previous]);
      if (!isZeroState(jump))
        squares.dg += this.jump.evaluate(timeline.glimpse(slab.start), jump)[0];
    }
    if (this.wanted.length > 0 && slab.index === slabCount - 1) {
      squares.l2Final = this.finalError.evaluate(timeline.at(slab.end), slab.at(slab.end))[0];
      squares.dg += squares.l2Final;
    }
    return squares;
  }
}
