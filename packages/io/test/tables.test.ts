import { expect, it } from 'vitest';
import { matrixMarket, numbersToCsv } from '../src/internal/index.js';

it('writes blocks as Matrix Market coordinates, without zeros', () => {
  const matrix = {
    blockSize: 2,
    nodeCount: 2,
    starts: Int32Array.of(0, 2, 4),
    columns: Int32Array.of(0, 1, 0, 1),
    values: Float64Array.of(1, 2, 3, 4, 0, 5, 0, 0, 0, 0, 0, 0, 1e-300, 0, 0, -1 / 3),
  };
  expect([...matrixMarket(matrix)].join('').split('\n')).toEqual([
    '%%MatrixMarket matrix coordinate real general',
    ...'4 4 7,1 1 1,1 2 2,1 4 5,2 1 3,2 2 4,3 3 1e-300,4 4 -0.3333333333333333,'.split(','),
  ]);
});

it('writes a long vector in parts that read back exactly', () => {
  const vector = Float64Array.from({ length: 60_000 }, (_, i) => Math.sin(i + 1));
  const parts = [...matrixMarket(vector)];
  const [banner, size, ...values] = parts.join('').trimEnd().split('\n');
  expect([parts.length, banner, size]).toEqual([2, expect.stringContaining('array'), '60000 1']);
  expect(values.filter((text, i) => Number(text) === vector[i])).toHaveLength(60_000);
});

it('keeps the names of CSV columns as text', () => {
  expect(numbersToCsv(['h', '=A1', 'a,"b"'], [[0.5, null, 2]])).toBe(
    'h,"\'=A1","a,""b"""\n0.5,,2\n',
  );
});
