import { isSlabwiseError, type LinearSystem, type SparseMatrix } from '@slabwise/core';
import { factorise, type Factorisation } from './direct/factorise.js';
import { findFloatingNode } from './direct/null-space.js';
import { scatteredVector } from './vectors.js';

const STARTS = 4;
const MOST_STEPS = 5;

/**
 * Estimates |A|_1 |A^-1|_1 from below, by Hager's ascent from several starts. It is usually exact.
 * Gives null if the matrix is singular to working precision even after scaling its rows and columns.
 */
export function estimateCondition(system: LinearSystem): number | null {
  let factors: Factorisation;
  try {
    factors = factorise(system);
  } catch (error) {
    if (isSlabwiseError(error) && error.code === 'singular') return null;
    throw error;
  }
  const { matrix } = system;
  if (factors.smallestPivot.magnitude < Number.EPSILON || findFloatingNode(matrix, factors) >= 0)
    return null;
  const size = matrix.nodeCount * matrix.blockSize;
  const starts = Array.from({ length: STARTS }, (_, seed) =>
    seed ? scatteredVector(size, seed) : new Float64Array(size).fill(1),
  );
  const estimate =
    largestColumnSum(matrix) * Math.max(...starts.map((start) => ascend(factors, start)));
  return Number.isFinite(estimate) ? estimate : null;
}

/** Climbs to a column of the inverse whose 1-norm is locally the largest. */
function ascend(factors: Factorisation, start: Float64Array): number {
  let vector = start;
  let best = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const image = factors.solve(vector);
    const ratio = absoluteSum(image) / absoluteSum(vector);
    if (ratio <= best) break;
    best = ratio;
    const slopes = factors
      .solveTransposed(image.map((entry) => (entry < 0 ? -1 : 1)))
      .map(Math.abs);
    vector = new Float64Array(start.length);
    vector[slopes.indexOf(slopes.reduce((a, b) => Math.max(a, b)))] = 1;
  }
  return best;
}

function absoluteSum(vector: Float64Array): number {
  return vector.reduce((sum, entry) => sum + Math.abs(entry), 0);
}

function largestColumnSum({ blockSize, nodeCount, columns, values }: SparseMatrix): number {
  const sums = new Float64Array(nodeCount * blockSize);
  for (let k = 0; k < values.length; k++) {
    sums[columns[Math.floor(k / blockSize ** 2)] * blockSize + (k % blockSize)] += Math.abs(
      values[k],
    );
  }
  return sums.reduce((a, b) => Math.max(a, b));
}
