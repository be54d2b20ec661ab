import { expect, test } from 'vitest';
import { SolverArena, StoredMatrix, Submatrix } from '@slabwise/sparse/internal';
import {
  arena,
  bases,
  dot,
  expectClose,
  forMatrices,
  fromGroups,
  range,
  read,
  storedTimes,
  times,
} from './matrices.js';

const patchOf = (stored, nodes) =>
  stored.factorPatches(Int32Array.of(0, nodes.length), Int32Array.from(nodes));

test.each(bases)('products, dots and sums match plain loops, at offset %i', (base) => {
  forMatrices(({ matrix, stored, x, b, nodes }) => {
    expectClose(storedTimes(stored, x), times(matrix, x));
    const [first, second] = [x, b].map((vector) => arena.storeNumbers(vector));
    expectClose([arena.dot(first, second, nodes.length)], [dot(x.slice(0, nodes.length), b)]);
    arena.addScaled(first, 3, second, nodes.length);
    expectClose(
      read(first, x.length),
      x.map((entry, k) => entry + (k < nodes.length ? 3 * b[k] : 0)),
    );
  }, base);
});

test.each(bases)('a patch solves its own equations and no others, at offset %i', (base) => {
  forMatrices(({ matrix, stored, nodes, rows, x, b }) => {
    const at = arena.storeNumbers(x);
    patchOf(stored, nodes.toReversed()).relax(at, arena.storeNumbers(b));
    const result = read(at, x.length);
    const image = times(matrix, result);
    expectClose(
      x.map((_, row) => (rows.includes(row) ? image[row] : result[row])),
      x.map((entry, row) => (rows.includes(row) ? b[row] : entry)),
    );
  }, base);
});

test.each(bases)('a sweep is a weighted solve at each node, up and down, at offset %i', (base) => {
  forMatrices(({ stored, nodes, list, x, b }) => {
    const [fast, plain, data] = [x, x, b].map((vector) => arena.storeNumbers(vector));
    stored.relaxNodes(list, fast, data, 0.75);
    for (const node of [...nodes, ...nodes.toReversed()]) {
      const before = read(plain, x.length);
      patchOf(stored, [node]).relax(plain, data);
      arena.values.set(
        read(plain, x.length).map((after, k) => 0.75 * after + 0.25 * before[k]),
        plain,
      );
    }
    expectClose(read(fast, x.length), read(plain, x.length));
  }, base);
});

test.each(bases)('a rough sweep is a sweep in single precision, at offset %i', (base) => {
  forMatrices(({ matrix, size, list, x, b }) => {
    const stored = StoredMatrix.from(arena, {
      ...matrix,
      values: matrix.values.map((a) => 1e60 * a),
    });
    const [fast, plain] = [0, 1].map(() => arena.storeNumbers(x.map((entry) => 1e-60 * entry)));
    const data = arena.storeNumbers(b);
    const sweep = stored.roughSweep(list, 1e61);
    expect(sweep !== undefined).toBe(size >= 2 && size <= 4);
    if (!sweep) return;
    sweep(fast, data);
    stored.relaxNodes(list, plain, data, 1);
    const [actual, expected] = [fast, plain].map((at) => read(at, x.length).map((a) => 1e60 * a));
    expectClose(actual, expected, 1e-7);
  }, base);
});

test.each(bases)("a submatrix's contractions are its products in time, at offset %i", (base) => {
  forMatrices(({ matrix, stored, size, nodes, list, x, random }) => {
    const part = new Submatrix(stored, list);
    const pairs = range(7).map(() => [0, 1].map(() => range(size).map(random)));
    const forms = pairs.map(([left, right]) => left.flatMap((a) => right.map((b) => a * b)));
    const vector = arena.storeNumbers(x);
    part.contract(forms).forEach((contraction, k) => {
      const [left, right] = pairs[k].map((weights) => arena.storeNumbers(weights));
      const [packed, out] = [0, 1].map(() => arena.allocateZeros(x.length));
      part.distribute(vector, right, packed);
      const spread = x.map(() => 0);
      nodes.forEach((node, i) => spread.set(read(packed + i * size, size), node * size));
      part.combine(arena.gather(arena.storeNumbers(times(matrix, spread)), size, list), left, out);
      expect(arena.dot(out, out, nodes.length)).toBeGreaterThan(0);
      part.subtractProduct(contraction, vector, out);
      expectClose(
        read(out, nodes.length),
        nodes.map(() => 0),
      );
    });
  }, base);
});

test('only equal rows share their values, however long they are', () => {
  const roomFor = (isOdd) => {
    const matrix = fromGroups(
      24,
      40,
      range(4).map((part) => range(6).map((k) => 6 * part + k)),
    );
    const { values } = matrix;
    for (let k = 0; k < values.length; k++) values[k] = Math.sin((k % 57_600) ** 2);
    if (isOdd) for (let k = 777; k < values.length; k += 9600) values[k] += k;
    arena.reset();
    const stored = StoredMatrix.from(arena, matrix);
    const room = arena.allocate(0);
    const x = range(24 * 40).map(Math.cos);
    expectClose(storedTimes(stored, x), times(matrix, x));
    return room;
  };
  expect(roomFor(false)).toBeLessThan(0.7 * roomFor(true));
});

test('singular blocks are reported, or left out', () => {
  const matrix = fromGroups(1, 2, []);
  matrix.values.set([1, 2, 2, 4]);
  const stored = StoredMatrix.from(arena, matrix);
  expect(stored.relaxable).toBe(false);
  const x = arena.storeNumbers([5, 6]);
  patchOf(stored, [0]).relax(x, x);
  expect([...read(x, 2)]).toEqual([5, 6]);
  expect(
    arena.inverse([
      [1, 2],
      [2, 4],
    ]),
  ).toBeUndefined();
  expectClose(
    arena
      .inverse([
        [1, 2],
        [3, 4],
      ])
      .flat(),
    [-2, 1, 1.5, -0.5],
  );
});

test('more than 4 GB is a clear error, in a kernel too', () => {
  expect(() => new SolverArena().allocate(5 * 2 ** 27)).toThrow(/at least 5.0 GB.*only 4 GB/);
  expect(() => new SolverArena().kernels.createRowStore(2 ** 29, 1)).toThrow(/at least 6.0 GB/);
});
