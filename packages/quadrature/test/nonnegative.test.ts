import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solveNonnegative } from '../src/fitting/kernels.js';

const entry = fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((n) => n / 1000);
const systems = fc
  .tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 30 }))
  .chain(([rows, extra]) =>
    fc.array(fc.array(entry, { minLength: rows, maxLength: rows }), {
      minLength: rows + extra,
      maxLength: rows + extra,
    }),
  )
  .map((columns) => columns.map((column) => [1, ...column]));

test('a mean of columns is a positive sum of no more of them than there are rows', () => {
  const property = fc.property(systems, (all) => {
    const mean = (row) => all.reduce((sum, column) => sum + column[row], 0) / all.length;
    const target = Float64Array.from(all[0], (_, row) => mean(row));
    const { columns, weights } = solveNonnegative(Float64Array.from(all.flat()), target, 1e-13);
    expect(columns.length).toBeLessThanOrEqual(target.length);
    expect(Math.min(...weights)).toBeGreaterThan(0);
    target.forEach((value, row) => {
      const sum = weights.reduce((total, weight, k) => total + weight * all[columns[k]][row], 0);
      expect(sum).toBeCloseTo(value, 11);
    });
  });
  fc.assert(property, { numRuns: 50 });
});

test('a target outside the cone of the columns has no solution', () => {
  const matrix = Float64Array.of(1, -1, 1, 0, 1, 1);
  expect(solveNonnegative(matrix, Float64Array.of(1, 1.01), 1e-13)).toBeUndefined();
});
