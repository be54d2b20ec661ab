import { describe, expect, test } from 'vitest';
import { bdf, cg, dg } from '../src/index.js';

function solveDense(matrix, vector) {
  const rows = matrix.map((row, i) => [...row, vector[i]]);
  rows.forEach((_, k) => {
    const best = rows.slice(k).reduce((a, b) => (Math.abs(b[k]) > Math.abs(a[k]) ? b : a));
    rows[rows.indexOf(best)] = rows[k];
    rows[k] = best.map((entry) => entry / best[k]);
    rows.forEach(
      (row, i) => i !== k && (rows[i] = row.map((entry, j) => entry - row[k] * rows[k][j])),
    );
  });
  return rows.map((row) => row.at(-1));
}

const dot = (weights = [], values) =>
  weights.reduce((total, weight, k) => total + weight * values[k], 0);

/** Runs a scheme's plans on u' + decay u = 0, u(0) = 1. */
function decayed(scheme, times, decay) {
  let levels = [1];
  for (let index = 0; index + 1 < times.length; index++) {
    const { stages, solution } = scheme.plan(times, index);
    const total = (i, term) =>
      stages.reduce(
        (sum, stage) => sum + stage.test[i] * term(stage, stage.rateOnly ? 0 : decay),
        0,
      );
    const blocks = [...stages[0].test.keys()];
    const unknowns = solveDense(
      blocks.map((i) =>
        blocks.map((j) =>
          total(i, ({ rate, value }, c) => rate.unknowns[j] + c * value.unknowns[j]),
        ),
      ),
      blocks.map(
        (i) =>
          -total(i, ({ rate, value }, c) => dot(rate.past, levels) + c * dot(value.past, levels)),
      ),
    );
    const end = solution(times[index + 1]);
    levels = [dot(end.unknowns, unknowns) + dot(end.past, levels), ...levels].slice(
      0,
      scheme.memory,
    );
  }
  return levels[0];
}

const unevenTimes = (count) =>
  Array.from({ length: count + 1 }, (_, k) => (k / count + (k / count) ** 2) / 2);
const rateOf = (scheme, count) => {
  const [coarse, fine] = [count, 2 * count].map((n) =>
    Math.abs(decayed(scheme, unevenTimes(n), 2) - Math.exp(-2)),
  );
  return Math.log2(coarse / fine);
};

describe('dg', () => {
  test.each([0, 1, 2, 3])('of order %i has order 2q + 1 at the ends of slabs', (order) => {
    expect(rateOf(dg({ order }), 8)).toBeCloseTo(2 * order + 1, 0);
  });

  test.each([0, 1, 4, 8])('of order %i damps stiff modes', (order) => {
    expect(Math.abs(decayed(dg({ order }), [0, 1], 1e9))).toBeLessThan(1e-7);
  });

  test('of order 1 is the (1, 2) Pade approximant, with any subintervals', () => {
    for (const subintervals of [1, 5])
      expect(decayed(dg({ subintervals }), [0, 1], 1)).toBeCloseTo(4 / 11, 13);
  });
});

test.each([1, 2, 3])('cg of order %i has order 2q at the ends of slabs', (order) => {
  expect(rateOf(cg({ order }), 16)).toBeCloseTo(2 * order, 0);
});

test.each([1, 2, 3])('bdf keeps order %i through its start-up and uneven steps', (order) => {
  expect(rateOf(bdf({ order }), 64)).toBeCloseTo(order, 0);
});
