import { expect, test } from 'vitest';
import { SolverArena, SparseLu } from '@slabwise/sparse/internal';
import { fromGroups, gridSystem, randomSource } from './systems.js';

const arena = new SolverArena();
// Large blocks make the leaves small.
const fillIn = (matrix, positions) =>
  SparseLu.from(arena, { ...matrix, blockSize: 5 }, positions).fill;

test.each([2, 3, 5])('separators for Q%d are one layer of nodes, as for Q1', (order) => {
  const [linear, high] = [1, order].map((own) => gridSystem({ cells: 60 / own, order: own }));
  const limit = 1.2 * fillIn(linear.matrix, linear.positions) + high.matrix.columns.length;
  expect(fillIn(high.matrix, high.positions)).toBeLessThan(limit);
});

test('fill stays within the 31/2 n² log₂ n of nested dissection, however good the positions', () => {
  const { matrix, positions } = gridSystem({ cells: 32, order: 2 });
  const random = randomSource(1);
  const hints = [positions, positions.map((x) => x + random() / 200), positions.map(() => 0)];
  for (const hint of [...hints, positions.with(5, NaN), undefined]) {
    expect(fillIn(matrix, hint)).toBeLessThan(15.5 * 65 ** 2 * Math.log2(65));
  }
});

test('separate parts need no separator', () => {
  expect(fillIn(fromGroups(5000, 1, []))).toBeLessThanOrEqual(8 * 5000);
});
