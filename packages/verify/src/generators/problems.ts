import fc from 'fast-check';
import type { ConditionData, ProblemData, Scalar } from '../data.js';
import type { Setting } from './meshes.js';
import { decimals, listOf, tidy } from './numbers.js';

export function dirichlet(data: Scalar = 'exact'): ConditionData[] {
  return [{ on: 'all', dirichlet: data }];
}

/** Dirichlet or Neumann data on the whole boundary. */
export function conditions(data: Scalar = 'exact'): fc.Arbitrary<ConditionData[]> {
  return fc.constantFrom(dirichlet(data), [{ on: 'all', neumann: data }]);
}

/** Transport equations that are well posed with Dirichlet data, for diffusion from 1 to 1e-6. */
export function equations({ dimension }: Setting): fc.Arbitrary<ProblemData['equation']> {
  return fc
    .tuple(fc.constantFrom(1, 0.01, 1e-6), listOf(dimension, decimals(-1, 1, 1)))
    .map(([diffusion, velocity]) => ({
      diffusion,
      ...(velocity.some((speed) => speed !== 0) && { velocity }),
      reaction: 1,
    }));
}

/** The ends of uneven slabs, from 0 to at most `end`. Two steps differ by at most a half. */
export function unevenTimes(slabs: number, end: number): fc.Arbitrary<number[]> {
  const unit = Number((end / (9 * slabs)).toPrecision(1));
  return listOf(slabs, fc.integer({ min: 0, max: 2 })).map((extras) => {
    let count = 0;
    return [0, ...extras.map((extra) => tidy(unit * (count += 4 + extra)))];
  });
}
