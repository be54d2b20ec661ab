import type { Rule } from '@slabwise/core';
import { copyPoint } from '../quick/part-writer.js';
import { LegendreBasis, type Polynomial } from './basis.js';
import { solveNonnegative } from './kernels.js';
import type { Tetrahedra } from './tetrahedra.js';

/** Fitting takes the cube of the count of moments in time, so beyond this it saves none. */
const MOST_MOMENTS = 350;
/** Fitting pays where the plain rule has more points a moment than this. */
const WORTH_FITTING = 8;
/** Candidates a moment, for each attempt. */
const CANDIDATES = [3.5, 8, 30];
/** For each moment, relative to the volume. */
const MOMENT_TOLERANCE = 4e-15;

/**
 * Gives positive rules for polyhedra, with at most one point for each polynomial that they integrate.
 * The points are picked from a scatter inside. If no weights fit, each tetrahedron gets a Gauss
 * rule, which is exact too.
 */
export function ruleFitter(polynomial: Polynomial): (body: Tetrahedra) => Rule {
  const { degrees, total } = polynomial;
  if (total === 0) {
    return (body) => ({ points: body.scatter(1), weights: Float64Array.of(body.volume) });
  }
  const moments = Math.min((degrees[0] + 1) ** 3, ((total + 1) * (total + 2) * (total + 3)) / 6);
  if (moments > MOST_MOMENTS) return (body) => body.rule(total);
  const basis = new LegendreBasis(polynomial);
  return (body) =>
    (body.ruleSize(total) > WORTH_FITTING * moments && fit(body, basis)) || body.rule(total);
}

function fit(body: Tetrahedra, basis: LegendreBasis): Rule | undefined {
  const means = basis.means(body);
  for (const factor of CANDIDATES) {
    const candidates = body.scatter(Math.ceil(factor * basis.size));
    const tolerance = MOMENT_TOLERANCE * basis.size;
    const found = solveNonnegative(basis.values(body, candidates), means, tolerance);
    if (!found) continue;
    const { columns, weights } = found;
    const points = new Float64Array(3 * columns.length);
    for (let index = 0; index < columns.length; index++) {
      copyPoint(candidates, 3 * columns[index], points, 3 * index, 3);
      weights[index] *= body.volume;
    }
    return { points, weights };
  }
  return undefined;
}
