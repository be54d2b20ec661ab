import { expect, test } from 'vitest';
import { analyse } from '../src/direct/analysis.js';
import { dissect } from '../src/ordering/dissection.js';
import { fromGroups, gridSystem, randomSource } from './systems.js';

const rootSize = ({ frontStarts }) => frontStarts.at(-1) - frontStarts.at(-2);

function fillIn(matrix, positions) {
  const { parents, frontStarts, borderStarts } = analyse(matrix, dissect(matrix, positions, 8));
  return parents.reduce((sum, _, front) => {
    const own = frontStarts[front + 1] - frontStarts[front];
    return sum + own * (own + 2 * (borderStarts[front + 1] - borderStarts[front]));
  }, 0);
}

test.each([1, 2, 3, 5])('a separator for Q%d is one layer of nodes', (order) => {
  const square = gridSystem({ cells: 9, order });
  expect(rootSize(dissect(square.matrix, square.positions, 8))).toBe(9 * order + 1);
  const cube = gridSystem({ cells: 3, order, dimension: 3 });
  expect(rootSize(dissect(cube.matrix, cube.positions, 8))).toBe((3 * order + 1) ** 2);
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
  const { parents, frontStarts } = dissect(fromGroups(5000, 1, []), undefined, 8);
  expect(new Set(parents)).toEqual(new Set([-1]));
  expect(parents.every((_, front) => frontStarts[front + 1] - frontStarts[front] <= 8)).toBe(true);
});
