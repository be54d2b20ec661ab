import { Functionals } from '@slabwise/assembly/internal';
import { inputError, type Stage } from '@slabwise/core';
import type { Discretisation } from './discretisation.js';
import type { SolvedSlab } from './history.js';

/**
 * The forces on named boundaries at a slab's end. The equations balance a force only against the test
 * functions in time, so it is projected onto those. At a single instant, Nitsche's penalty would magnify its error.
 */
export class Forces {
  private readonly components: Functionals;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly names: readonly string[],
  ) {
    const { force } = discretisation.form;
    if (!force) {
      throw inputError(
        'this equation exerts no force. Remove the key, or use stokes or navier-stokes.',
        { path: ['report', 'forces'] },
      );
    }
    this.components = new Functionals(
      names.flatMap((within) => force.map((terms) => terms.map((term) => ({ ...term, within })))),
      discretisation.layout,
    );
  }

  at(slab: SolvedSlab): Record<string, number[]> {
    const { timeline, form } = this.discretisation;
    const stages = slab.plan.stages.filter(({ rateOnly }) => !rateOnly);
    const weights = endWeights(stages, slab);
    const samples = stages.map(({ time }) =>
      this.components.evaluate(timeline.glimpse(time), slab.at(time), slab.step),
    );
    const totals = Array.from(samples[0], (_, k) =>
      samples.reduce((sum, values, stage) => sum + weights[stage] * values[k], 0),
    );
    return Object.fromEntries(
      this.names.map((name) => [name, totals.splice(0, form.force!.length)]),
    );
  }
}

/** What takes values at the stages to the end value of their least-squares polynomial. */
function endWeights(stages: readonly Stage[], { end, step }: SolvedSlab): number[] {
  // The end is one more point, with no weight.
  const points = [...stages.map(({ time }) => (time - end) / step), 0];
  const measure = [...stages.map(({ test }) => Math.abs(test.reduce((a, b) => a + b))), 0];
  const inner = (a: number[], b: number[]): number =>
    measure.reduce((sum, weight, k) => sum + weight * a[k] * b[k], 0);
  const basis = [points.map(() => 1)];
  while (basis.length < Math.min(stages.length, stages[0].test.length)) {
    let next = basis.at(-1)!.map((value, k) => value * points[k]);
    for (const known of basis) {
      const share = inner(next, known) / inner(known, known);
      next = next.map((value, k) => value - share * known[k]);
    }
    basis.push(next);
  }
  return stages.map((_, k) =>
    basis.reduce((sum, p) => sum + (measure[k] * p[k] * p.at(-1)!) / inner(p, p), 0),
  );
}
