import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSparseMatrix, locateBlocks, multiply } from '@slabwise/sparse';

const NODES = 24;
const groupLists = fc.array(fc.uniqueArray(fc.nat(NODES - 1), { maxLength: NODES }));

function build(lists, blockSize = 1) {
  const starts = [0];
  for (const list of lists) starts.push(starts.at(-1) + list.length);
  const groups = { starts: Int32Array.from(starts), nodes: Int32Array.from(lists.flat()) };
  return createSparseMatrix(NODES, blockSize, groups);
}

test('a row holds the diagonal and the nodes that share a group, ascending', () => {
  fc.assert(
    fc.property(groupLists, (lists) => {
      const { starts, columns } = build(lists);
      for (let node = 0; node < NODES; node++) {
        const coupled = new Set([node, ...lists.filter((list) => list.includes(node)).flat()]);
        const row = [...columns.subarray(starts[node], starts[node + 1])];
        expect(row).toEqual([...coupled].toSorted((a, b) => a - b));
      }
    }),
  );
});

test('an assembled matrix multiplies like the sum of its groups', () => {
  fc.assert(
    fc.property(groupLists, fc.integer({ min: 1, max: 5 }), (lists, size) => {
      const matrix = build(lists, size);
      const x = Float64Array.from({ length: NODES * size }, (_, i) => 1 + ((i * i) % 17));
      const expected = new Float64Array(x.length);
      const blocks = new Int32Array(NODES * NODES);
      for (const list of lists) {
        locateBlocks(matrix, Int32Array.from([...list, -1]), list.length, blocks);
        for (let k = 0; k < list.length ** 2; k++) {
          const [row, column] = [list[Math.floor(k / list.length)], list[k % list.length]];
          for (let entry = 0; entry < size * size; entry++) {
            const value = 3 * k + entry + 1;
            matrix.values[blocks[k] * size * size + entry] += value;
            expected[row * size + Math.floor(entry / size)] +=
              value * x[column * size + (entry % size)];
          }
        }
      }
      const product = new Float64Array(x.length).fill(NaN);
      multiply(matrix, x, product);
      expect(product).toEqual(expected);
    }),
  );
});

test('nodes and blocks that do not exist are errors', () => {
  expect(() => build([[0, NODES]])).toThrow(/holds node 24/);
  const locate = () => locateBlocks(build([[0, 1]]), Int32Array.of(2, 0), 2, new Int32Array(4));
  expect(locate).toThrow(/not in the matrix's pattern/);
});
