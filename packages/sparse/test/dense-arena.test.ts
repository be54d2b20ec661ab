import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDenseArena } from '@slabwise/sparse';

test('AᵀB matches plain loops exactly on integers, and writes nothing else', () => {
  const arena = createDenseArena(4000);
  const size = fc.integer({ min: 0, max: 29 });
  const numbers = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 61, maxLength: 61 });
  fc.assert(
    fc.property(size, size, size, numbers, (rows, columns, depth, pool) => {
      const { values } = arena;
      values.forEach((_, i) => (values[i] = pool[i % pool.length]));
      const c = depth * rows;
      const b = c + rows * columns;
      const expected = values.slice();
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < columns; j++) {
          let sum = 0;
          for (let k = 0; k < depth; k++) sum += values[k * rows + i] * values[b + k * columns + j];
          expected[c + i * columns + j] = sum;
        }
      }
      arena.multiplyTransposed(c, 0, b, rows, columns, depth);
      expect(values.findIndex((value, i) => value !== expected[i])).toBe(-1);
    }),
    { numRuns: 1500 },
  );
});

test('an arena beyond 4 GB is refused', () => {
  expect(() => createDenseArena(2 ** 29)).toThrow(/4 GB/);
});
