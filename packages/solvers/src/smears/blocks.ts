import type { SparseMatrix } from '@slabwise/core';
import { multiply } from '@slabwise/sparse';
import { addScaled, dot } from '../vectors.js';

/** A space-time vector, as one spatial vector per coefficient in time. */
export type Blocks = Float64Array[];

export function toBlocks(vector: Float64Array, count: number): Blocks {
  return Array.from({ length: count }, (_, block) =>
    new Float64Array(vector.length / count).map((__, node) => vector[node * count + block]),
  );
}

export function fromBlocks(blocks: Blocks): Float64Array {
  const count = blocks.length;
  return new Float64Array(count * blocks[0].length).map(
    (_, k) => blocks[k % count][Math.floor(k / count)],
  );
}

export function applyInSpace(matrix: SparseMatrix, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  multiply(matrix, vector, result);
  return result;
}

export function applyInTime(matrix: readonly number[][], blocks: Blocks): Blocks {
  return matrix.map((row) => {
    const result = new Float64Array(blocks[0].length);
    row.forEach((entry, k) => addScaled(result, entry, blocks[k]));
    return result;
  });
}

export function addBlocks(target: Blocks, factor: number, source: Blocks): Blocks {
  target.forEach((block, k) => addScaled(block, factor, source[k]));
  return target;
}

export function dotBlocks(a: Blocks, b: Blocks): number {
  return a.reduce((sum, block, k) => sum + dot(block, b[k]), 0);
}
