import type { SparseMatrix } from '@slabwise/core';

/** A large matrix would pass the longest string that JavaScript allows, so the text comes in parts. */
const LINES_PER_PART = 50_000;

/**
 * The text of a Matrix Market file, in parts: coordinates for a matrix, an array for a vector.
 * Unknown i of node n has the number n * blockSize + i + 1. Every value reads back exactly.
 */
export function* matrixMarket(data: SparseMatrix | Float64Array): Generator<string> {
  let lines: string[] = [];
  for (const line of 'blockSize' in data ? matrixLines(data) : vectorLines(data)) {
    if (lines.push(`${line}\n`) < LINES_PER_PART) continue;
    yield lines.join('');
    lines = [];
  }
  if (lines.length > 0) yield lines.join('');
}

function* matrixLines(matrix: SparseMatrix): Generator<string> {
  const { blockSize, nodeCount, starts, columns, values } = matrix;
  const size = nodeCount * blockSize;
  const stored = values.subarray(0, starts[nodeCount] * blockSize ** 2);
  yield '%%MatrixMarket matrix coordinate real general';
  yield `${size} ${size} ${stored.reduce((count, value) => count + Number(value !== 0), 0)}`;
  for (let row = 0; row < size; row++) {
    const node = Math.floor(row / blockSize);
    for (let block = starts[node]; block < starts[node + 1]; block++) {
      for (let j = 0; j < blockSize; j++) {
        const value = values[(block * blockSize + (row % blockSize)) * blockSize + j];
        if (value !== 0) yield `${row + 1} ${columns[block] * blockSize + j + 1} ${value}`;
      }
    }
  }
}

function* vectorLines(vector: Float64Array): Generator<string> {
  yield '%%MatrixMarket matrix array real general';
  yield `${vector.length} 1`;
  for (const value of vector) yield String(value);
}
