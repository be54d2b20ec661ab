import type { SparseMatrix } from '@slabwise/core';
import { sharedRowsOf } from '@slabwise/sparse/internal';
import { DOUBTFUL_RESIDUAL } from '../direct/refinement.js';
import { findBlock } from '../find-block.js';
import { sampleNodes } from '../sample.js';

/** Round-off leaves up to this share of a row's terms in its residual. */
const ROUND_OFF = 16 * Number.EPSILON;
/** Entries are examined in rounds, down to these multiples of their even share of the goal. */
const ROUNDS = [16, 2, 0.25];

/** The lower quartile, since the rows along a cut are larger than the rest and may be the majority. */
export function typicalDiagonal(matrix: SparseMatrix): number {
  return sampleNodes(matrix.nodeCount, 0.25, (node) => diagonalSize(matrix, node));
}

export function diagonalSize(matrix: SparseMatrix, node: number): number {
  const { firsts, values } = sharedRowsOf(matrix);
  const block = findBlock(matrix, node, node) - matrix.starts[node] + firsts[node];
  return Math.abs(values[block * matrix.blockSize * matrix.blockSize]);
}

/**
 * Whether a residual is so small that what round-off leaves of it does no harm. As for the LU, that
 * may hold with the rows as given or, if the `data` are passed, scaled by their diagonals.
 */
export function isRoundOffSmall(
  matrix: SparseMatrix,
  residual: Float64Array,
  data: Float64Array | undefined,
  relativeNorm: number,
): boolean {
  if (relativeNorm <= DOUBTFUL_RESIDUAL) return true;
  if (!data) return false;
  const { blockSize, nodeCount } = matrix;
  let residualSquare = 0;
  let dataSquare = 0;
  for (let node = 0, row = 0; node < nodeCount; node++) {
    const weight = 1 / diagonalSize(matrix, node);
    for (const end = row + blockSize; row < end; row++) {
      residualSquare += weight * residual[row] * residual[row];
      dataSquare += weight * data[row] * data[row];
    }
  }
  return Math.sqrt(residualSquare / dataSquare) <= DOUBTFUL_RESIDUAL;
}

/** The residual's norm without the entries that round-off accounts for, or a bound below `goal`. */
export function normWithoutRoundOff(
  matrix: SparseMatrix,
  x: Float64Array,
  residual: Float64Array,
  goal: number,
): number {
  let upper = Infinity;
  let examined = 0;
  let rest = 0;
  for (const multiple of ROUNDS) {
    const lower = (multiple * goal) / Math.sqrt(x.length);
    rest = 0;
    for (let row = 0; row < x.length; row++) {
      const size = Math.abs(residual[row]);
      if (size <= lower) rest += size * size;
      else if (size <= upper && size > ROUND_OFF * termSize(matrix, row, x))
        examined += size * size;
    }
    if (examined + rest <= goal * goal) break;
    upper = lower;
  }
  return Math.sqrt(examined + rest);
}

function termSize(matrix: SparseMatrix, row: number, x: Float64Array): number {
  const { blockSize, starts, columns } = matrix;
  const { firsts, values } = sharedRowsOf(matrix);
  const node = Math.floor(row / blockSize);
  let sum = 0;
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    const at = ((k - starts[node] + firsts[node]) * blockSize + (row % blockSize)) * blockSize;
    for (let j = 0; j < blockSize; j++) {
      sum += Math.abs(values[at + j] * x[columns[k] * blockSize + j]);
    }
  }
  return sum;
}
