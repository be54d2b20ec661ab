import fc from 'fast-check';
import { expect, test } from 'vitest';
import { estimateCondition } from '@slabwise/solvers';
import { fill, fillDiffusion, fromGroups, gridSystem, randomSource } from './systems.js';

const range = (length) => Array.from({ length }, (_, k) => k);
const square = (size, entry) => range(size).map((i) => range(size).map((j) => entry(i, j)));
const oneNorm = (rows) =>
  Math.max(...rows.map((_, j) => rows.reduce((sum, row) => sum + Math.abs(row[j]), 0)));

/** Gauss-Jordan, with row exchanges. */
function inverse(matrix) {
  const size = matrix.length;
  let rows = matrix.map((row, i) => [...row, ...range(size).map((j) => Number(i === j))]);
  for (const k of range(size)) {
    const [best] = range(size)
      .slice(k)
      .toSorted((i, j) => Math.abs(rows[j][k]) - Math.abs(rows[i][k]));
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k].map((entry) => entry / rows[k][k]);
    rows = rows.map((row, i) =>
      i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j]),
    );
  }
  return rows.map((row) => row.slice(size));
}

function estimate(rows, blockSize = 1) {
  const nodes = rows.length / blockSize;
  const matrix = fromGroups(nodes, blockSize, [range(nodes)]);
  fill(matrix, (i, j) => rows[i][j]);
  return estimateCondition({ matrix });
}

test('it gives known condition numbers', () => {
  expect(
    estimate(
      square(6, (i, j) => 1 / (i + j + 1)),
      2,
    ) / 29070279,
  ).toBeCloseTo(1, 6);
  expect(
    estimate(
      square(9, (i, j) => [2, -1][Math.abs(i - j)] ?? 0),
      3,
    ),
  ).toBeCloseTo(50, 9);
  expect(estimate(square(3, (i, j) => (i === j ? 1e10 ** i : 0))) / 1e20).toBeCloseTo(1, 9);
});

test('on random matrices it is a close lower bound, and nearly always exact', () => {
  const shares = [];
  const sizes = [fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 3 })];
  fc.assert(
    fc.property(...sizes, fc.noBias(fc.nat()), (nodes, blockSize, seed) => {
      const rows = square(nodes * blockSize, randomSource(seed));
      const share = estimate(rows, blockSize) / (oneNorm(rows) * oneNorm(inverse(rows)));
      expect(share).toBeLessThan(1 + 1e-8);
      expect(share).toBeGreaterThan(0.5);
      shares.push(share);
    }),
    { numRuns: 200 },
  );
  expect(shares.filter((share) => share > 1 - 1e-8).length).toBeGreaterThan(0.9 * shares.length);
});

test('a singular matrix has none', () => {
  expect(estimate(square(3, (i, j) => 3 * i + j + 1))).toBeNull();
  expect(estimate(square(2, (i) => i))).toBeNull();
  const system = gridSystem({ cells: 12 });
  fillDiffusion(system.matrix, () => 0);
  expect(estimateCondition(system)).toBeNull();
});
