import { expect, test } from 'vitest';
import { apply, differentiate, evaluate, sum, variable } from '@slabwise/expression';

const [x, y] = ['x', 'y'].map(variable);

test('at its centre a distance has no slope, and its second derivative is not finite', () => {
  const distance = apply('sqrt', sum(apply('^', x, 2), apply('^', y, 2)));
  const slope = differentiate(distance, 'x');
  expect(evaluate(slope, { x: 0, y: 0 })).toBe(0);
  expect(Number.isFinite(evaluate(differentiate(slope, 'x'), { x: 0, y: 0 }))).toBe(false);
  expect(evaluate(differentiate(slope, 'x'), { x: 0, y: 2 })).toBe(0.5);
});
