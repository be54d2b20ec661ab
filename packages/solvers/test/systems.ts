import { multiply } from '@slabwise/sparse';
import { fromGroups } from '../../sparse/test/matrices.js';

export { fromGroups };

/** Uniform on (-1, 1). */
export function randomSource(seed) {
  let state = (seed >>> 1) % 2147483646 || 1;
  return () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
}

function lattice(dimension, count) {
  return Array.from({ length: count ** dimension }, (_, index) =>
    Array.from({ length: dimension }, (_unused, axis) => Math.floor(index / count ** axis) % count),
  );
}

/** The pattern of Q_order on the unit cube's cells whose centre is `inside`. */
export function gridSystem({
  dimension = 2,
  cells,
  order = 1,
  blockSize = 1,
  inside = () => true,
}) {
  const keyToNode = new Map();
  const positions = [];
  const nodeAt = (point) => {
    if (!keyToNode.has(`${point}`)) {
      keyToNode.set(`${point}`, keyToNode.size);
      positions.push(...point.map((index) => index / (cells * order)));
    }
    return keyToNode.get(`${point}`);
  };
  const offsets = lattice(dimension, order + 1);
  const groups = lattice(dimension, cells)
    .filter((cell) => inside(cell.map((index) => (index + 0.5) / cells)))
    .map((cell) =>
      offsets.map((offset) => nodeAt(offset.map((o, axis) => cell[axis] * order + o))),
    );
  const matrix = fromGroups(keyToNode.size, blockSize, groups);
  return { matrix, positions: Float64Array.from(positions) };
}

/** Calls `visit(row, column, index in values)` for each stored entry. */
export function forEachEntry({ nodeCount, blockSize, starts, columns }, visit) {
  for (let node = 0; node < nodeCount; node++) {
    for (let at = starts[node] * blockSize ** 2; at < starts[node + 1] * blockSize ** 2; at++) {
      const row = node * blockSize + (Math.floor(at / blockSize) % blockSize);
      visit(row, columns[Math.floor(at / blockSize ** 2)] * blockSize + (at % blockSize), at);
    }
  }
}

export function fill(matrix, entry) {
  forEachEntry(matrix, (row, column, at) => (matrix.values[at] = entry(row, column, at)));
}

/** Unsymmetric diffusion: each row sums to its `reaction`. */
export function fillDiffusion(matrix, reaction, random = randomSource(7)) {
  const sums = new Float64Array(matrix.nodeCount * matrix.blockSize);
  fill(matrix, (row, column) => (row === column ? 0 : random() / 2 - 1));
  forEachEntry(matrix, (row, _, at) => (sums[row] += matrix.values[at]));
  fill(matrix, (row, column, at) =>
    row === column ? reaction(row) - sums[row] : matrix.values[at],
  );
}

export function randomVector(matrix, random = randomSource(11)) {
  return Float64Array.from({ length: matrix.nodeCount * matrix.blockSize }, random);
}

export function times(matrix, x) {
  const product = new Float64Array(x.length);
  multiply(matrix, x, product);
  return product;
}

export const largest = (vector) => vector.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

export const relativeError = (x, exact) =>
  largest(x.map((value, i) => value - exact[i])) / largest(exact);
