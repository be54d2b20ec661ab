import type { Aggregates } from '@slabwise/aggregation';
import type { Space, Stabilisation, StabilisationInput, Stabilised } from '@slabwise/core';
import { basisAt, cellRule, penaltyMaker, type Mismatch } from '@slabwise/fe-spaces';
import { ghostPenalty, sizeOf, type GhostPenaltyOptions } from './ghost-penalty.js';

/**
 * Penalises gamma h^-2 (u - Pu, v - Pv) on each aggregate, where P is the L2 projection onto one
 * polynomial. Leaving out the root would cost Nitsche's method its coercivity from p = 2 on. The
 * default gamma is 10.
 */
export function bulkGhostPenalty(options?: GhostPenaltyOptions): Stabilisation {
  return ghostPenalty(bulkPenalties, 10, options);
}

function bulkPenalties(
  input: StabilisationInput,
  { pieceToRoot }: Aggregates,
  gamma: number,
): Stabilised {
  const rootToPieces = new Map<number, number[]>();
  pieceToRoot.forEach((root, piece) => {
    if (root !== piece) rootToPieces.set(root, [...(rootToPieces.get(root) ?? [root]), piece]);
  });
  const penalty = penaltyMaker(input, gamma, (pieces) => [projectionError(input.space, pieces)]);
  return { penalties: Array.from(rootToPieces.values(), penalty) };
}

/** The root comes first. */
function projectionError(space: Space, pieces: readonly number[]): Mismatch {
  const { mesh, pieceToCell } = space.active;
  const { size, order } = space.element;
  const rules = pieces.map((piece) => cellRule(mesh, pieceToCell[piece], 2 * order));
  const count = rules[0].weights.length;
  const weights = Float64Array.from(rules.flatMap((rule) => [...rule.weights]));
  const points = Float64Array.from(rules.flatMap((rule) => [...rule.points]));

  const polynomials: Float64Array[] = [];
  const rootBasis = basisAt(space, pieces[0], points);
  for (let i = 0; i < size; i++) {
    const samples = weights.map((_, point) => rootBasis[point * size + i]);
    // Extrapolated polynomials are nearly parallel, and a second pass restores orthogonality.
    removeComponents(samples, polynomials, weights);
    removeComponents(samples, polynomials, weights);
    const length = Math.sqrt(innerProduct(samples, samples, weights));
    polynomials.push(samples.map((value) => value / length));
  }

  const contributions = pieces.map((piece, k) => {
    const basis = basisAt(space, piece, rules[k].points);
    const errors = new Float64Array(weights.length * size);
    for (let i = 0; i < size; i++) {
      const samples = new Float64Array(weights.length);
      for (let point = 0; point < count; point++)
        samples[k * count + point] = basis[point * size + i];
      removeComponents(samples, polynomials, weights);
      for (let point = 0; point < samples.length; point++)
        errors[point * size + i] = samples[point];
    }
    return errors;
  });
  const scaled = weights.map(
    (weight, point) => weight / sizeOf(space, pieces[Math.floor(point / count)]) ** 2,
  );
  return { contributions, weights: scaled };
}

function removeComponents(
  samples: Float64Array,
  orthonormal: readonly Float64Array[],
  weights: Float64Array,
): void {
  for (const polynomial of orthonormal) {
    const component = innerProduct(samples, polynomial, weights);
    for (let k = 0; k < samples.length; k++) samples[k] -= component * polynomial[k];
  }
}

function innerProduct(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += weights[k] * a[k] * b[k];
  return total;
}
