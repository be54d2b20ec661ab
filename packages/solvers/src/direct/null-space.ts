import type { SparseMatrix } from '@slabwise/core';
import { multiply } from '@slabwise/sparse';
import { GOLDEN_RATIO } from '../vectors.js';
import type { Factorisation } from './factorise.js';

/** A larger smallest pivot shows that the matrix is regular, and spares the test. */
const SUSPECT_PIVOT = 1e-7;
/** A row that cancels to this fraction of its terms says nothing but round-off. */
const CANCELLATION = 100 * Number.EPSILON;
/** The first step depends on the units of the unknowns, and the second on local modes. */
const INVERSE_ITERATIONS = 2;

/** |A| |x|: the size of the terms that each row of A x adds up. */
export function termSizes(matrix: SparseMatrix): (x: Float64Array) => Float64Array {
  const magnitudes = { ...matrix, values: matrix.values.map(Math.abs) };
  return (x) => {
    const sizes = new Float64Array(x.length);
    multiply(magnitudes, x.map(Math.abs), sizes);
    return sizes;
  };
}

/**
 * A node of a connected part on which the matrix is singular to working precision, or -1.
 *
 * A residual cannot show this when the data happen to be compatible, and a small pivot does not
 * tell it from an unstabilised sliver, which leaves the rest of the solution sound. So this looks,
 * by inverse iteration, for a null vector that spreads over most of a part.
 */
export function findFloatingNode(matrix: SparseMatrix, factors: Factorisation): number {
  if (factors.smallestPivot.magnitude > SUSPECT_PIVOT) return -1;
  const { nodeCount, blockSize } = matrix;
  const sizesOf = termSizes(matrix);
  const floats = new Uint8Array(nodeCount * blockSize).fill(1);
  let sizes = sizesOf(new Float64Array(floats.length).fill(1));
  for (let step = 0; step < INVERSE_ITERATIONS; step++) {
    // Positive to meet a constant null vector, and uneven to meet any other.
    const load = sizes.map((size, row) => size * ((((row + 1) ** 2 * GOLDEN_RATIO) % 1) + 0.5));
    sizes = sizesOf(factors.solve(load));
    for (let row = 0; row < floats.length; row++) {
      if (load[row] > CANCELLATION * sizes[row]) floats[row] = 0;
    }
    if (!floats.includes(1)) return -1;
  }
  const nodeFloats = (node: number): boolean =>
    floats.subarray(node * blockSize, (node + 1) * blockSize).includes(1);
  for (const part of connectedParts(matrix)) {
    const floating = part.filter(nodeFloats);
    if (2 * floating.length <= part.length) continue;
    const { node } = factors.smallestPivot;
    return floating.includes(node) ? node : floating[floating.length >> 1];
  }
  return -1;
}

/** Blocks that are stored but zero connect nothing. */
function* connectedParts(matrix: SparseMatrix): Generator<number[]> {
  const { nodeCount, blockSize, starts, columns, values } = matrix;
  const area = blockSize * blockSize;
  const seen = new Uint8Array(nodeCount);
  for (let source = 0; source < nodeCount; source++) {
    if (seen[source]) continue;
    seen[source] = 1;
    const part = [source];
    for (const node of part) {
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        if (seen[columns[k]] || !values.subarray(k * area, (k + 1) * area).some(Boolean)) continue;
        seen[columns[k]] = 1;
        part.push(columns[k]);
      }
    }
    yield part;
  }
}
