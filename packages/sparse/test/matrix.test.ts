import { test } from 'vitest';
import { expectClose, forMatrices, times } from './matrices.js';

test('a product is the sum over the entries', () => {
  forMatrices(({ matrix, size, x }) => {
    const expected = x.map(() => 0);
    matrix.values.forEach((value, at) => {
      const block = Math.floor(at / size ** 2);
      const node = matrix.starts.findLastIndex((start) => start <= block);
      expected[node * size + (Math.floor(at / size) % size)] +=
        value * x[matrix.columns[block] * size + (at % size)];
    });
    expectClose(times(matrix, x), expected);
  });
});
