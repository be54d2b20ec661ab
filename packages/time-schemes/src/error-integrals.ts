import {
  combineStates,
  Functionals,
  isZeroState,
  ofError,
  squaredNorm,
} from '@slabwise/assembly/internal';
import type { Discretisation } from './discretisation.js';
import type { SolvedSlab } from './history.js';
import { timeRule } from './time-rule.js';

/** By the keys of `ErrorNorms`. */
export type SquaredErrors = Record<string, number>;

/** The first field's norms that can be had, and that the report asks for. */
export function wantedNorms({ form, simulation }: Discretisation): string[] {
  const norms = simulation.time
    ? (['l2Final', 'l2SpaceTime', 'dg'] as const)
    : (['l2Final'] as const);
  const isKnown = form.fields.every(({ name, exact }) => exact || name !== form.fields[0].name);
  return norms.filter(
    (norm) =>
      isKnown &&
      (simulation.report?.errors?.includes(norm) ?? true) &&
      (norm !== 'dg' || form.energy),
  );
}

/**
 * Gives each slab's share of the squared error norms. The square of the DG norm is that of the final error, plus
 * those of the jumps between slabs, plus the time integral of the equation's energy.
 */
export class ErrorIntegrals {
  private readonly discretisation: Discretisation;
  readonly wanted: readonly string[];
  /** The norms that have a time integral, and its integrands. */
  private readonly integrated: readonly string[];
  private readonly integrands: Functionals;
  /** The keys of the final errors, and those errors. */
  private readonly final: readonly string[];
  private readonly finalErrors: Functionals;
  private readonly jump: Functionals;

  constructor(discretisation: Discretisation) {
    const { form, layout, simulation } = discretisation;
    const { dimension } = layout.mesh;
    const square = squaredNorm(form, dimension);
    const norms = wantedNorms(discretisation);
    const others = new Map(
      form.fields
        .filter(({ name, exact }) => exact && name !== form.fields[0].name)
        .map(({ name, errorName = name }) => [errorName, squaredNorm(form, dimension, name)]),
    );
    this.discretisation = discretisation;
    this.wanted = [
      ...norms,
      ...(simulation.report?.errors?.includes('l2Final') === false ? [] : others.keys()),
    ];
    this.integrated = norms.filter((norm) => norm !== 'l2Final');
    this.integrands = new Functionals(
      this.integrated.map((norm) => ofError(norm === 'dg' ? form.energy! : square, form)),
      layout,
    );
    this.final = ['l2Final', ...others.keys()];
    this.finalErrors = new Functionals(
      [square, ...others.values()].map((terms) => ofError(terms, form)),
      layout,
    );
    this.jump = new Functionals([square], layout);
  }

  over(slab: SolvedSlab): SquaredErrors {
    const { timeline, scheme, slabCount } = this.discretisation;
    const squares: SquaredErrors = Object.fromEntries(
      [...this.wanted, 'dg'].map((key) => [key, 0]),
    );
    if (this.integrated.length > 0) {
      for (const { time, weight } of timeRule(slab.start, slab.end, scheme.order + 2)) {
        const values = this.integrands.evaluate(timeline.glimpse(time), slab.at(time), slab.step);
        this.integrated.forEach((norm, k) => (squares[norm] += weight * values[k]));
      }
    }
    if (this.wanted.includes('dg')) {
      const jump = combineStates([1, -1], [slab.at(slab.start), slab.previous]);
      if (!isZeroState(jump))
        squares.dg += this.jump.evaluate(timeline.glimpse(slab.start), jump)[0];
    }
    if (this.wanted.length > 0 && slab.index === slabCount - 1) {
      const values = this.finalErrors.evaluate(timeline.at(slab.end), slab.at(slab.end));
      this.final.forEach((key, k) => (squares[key] = values[k]));
      squares.dg += squares.l2Final;
    }
    return squares;
  }
}
