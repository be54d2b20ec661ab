import fc from 'fast-check';
import { expect } from 'vitest';
import { multiply } from '@slabwise/sparse';
import { SolverArena, StoredMatrix } from '@slabwise/sparse/internal';

export const range = (length) => Array.from({ length }, (_, k) => k);
export const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
export const arena = new SolverArena();
export const read = (offset, length) => arena.view(offset, length).slice();
// The second puts every pointer past 2 GB, where a signed comparison would go wrong.
export const bases = [0, 2 ** 28];

/** A zero matrix with a block for each node, and for each pair of nodes that share a group. */
export function fromGroups(nodeCount, blockSize, groups) {
  const rows = range(nodeCount).map((node) => new Set([node]));
  for (const group of groups) for (const i of group) for (const j of group) rows[i].add(j);
  const starts = new Int32Array(nodeCount + 1);
  rows.forEach((row, node) => (starts[node + 1] = starts[node] + row.size));
  const columns = new Int32Array(starts[nodeCount]);
  rows.forEach((row, node) => columns.set(new Int32Array(row).sort(), starts[node]));
  const values = new Float64Array(columns.length * blockSize ** 2);
  return { blockSize, nodeCount, starts, columns, values };
}

export function expectClose(actual, expected, tolerance = 1e-11) {
  expect(actual.length).toBe(expected.length);
  const scale = 1 + Math.max(...expected.map(Math.abs));
  const error = Math.max(...expected.map((x, k) => Math.abs(x - actual[k])));
  expect(error / scale).toBeLessThan(tolerance);
}

export function times(matrix, x) {
  const out = new Float64Array(x.length);
  multiply(matrix, Float64Array.from(x), out);
  return out;
}

export function storedTimes(stored, x) {
  const out = arena.allocate(x.length);
  stored.multiply(arena.storeNumbers(x), out);
  return read(out, x.length);
}

/** Runs `check` on random matrices whose diagonal blocks are regular but need row exchanges. */
export function forMatrices(check, base = 0, nodeCount = 12) {
  const group = fc.uniqueArray(fc.nat(nodeCount - 1), { maxLength: 5 });
  const groups = fc.array(group, { maxLength: nodeCount, size: 'max' });
  const subset = fc.subarray(range(nodeCount), { minLength: 1 });
  const sizes = fc.integer({ min: 1, max: 6 });
  const property = fc.property(groups, sizes, subset, fc.nat(), (lists, size, nodes, seed) => {
    let state = (seed % 2147483646) + 1;
    const random = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
    const matrix = fromGroups(nodeCount, size, lists);
    matrix.values.set(matrix.values.map(random));
    for (const node of range(nodeCount)) {
      const block = matrix.columns.indexOf(node, matrix.starts[node]);
      for (const i of range(size))
        matrix.values[(block * size + i) * size + ((i + 1) % size)] += 80;
    }
    arena.reset();
    arena.allocate(base);
    const [x, b] = [0, 1].map(() => Float64Array.from(range(nodeCount * size), random));
    const rows = nodes.flatMap((node) => range(size).map((i) => node * size + i));
    const stored = StoredMatrix.from(arena, matrix);
    const list = arena.storeList(Int32Array.from(nodes));
    check({ matrix, stored, size, nodes, list, rows, x, b, random });
  });
  fc.assert(property, { numRuns: 30 });
}
