import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSparseMatrix, MultigridArena, multiply } from '@slabwise/sparse';

const NODES = 12;
const range = (length) => Array.from({ length }, (_, k) => k);
const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const arena = new MultigridArena();
const read = (offset, length) => arena.values.slice(offset, offset + length);

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const scale = 1 + Math.max(...expected.map(Math.abs));
  expect(Math.max(...expected.map((x, k) => Math.abs(x - actual[k]))) / scale).toBeLessThan(1e-11);
}

function times(matrix, x) {
  const out = new Float64Array(x.length);
  multiply(matrix, Float64Array.from(x), out);
  return out;
}

function storedTimes(stored, x) {
  const out = arena.allocate(x.length);
  arena.multiply(stored, arena.storeNumbers(x), out);
  return read(out, x.length);
}

/** Runs `check` on random matrices whose diagonal blocks are regular but need row exchanges. */
function forMatrices(check, base = 0) {
  const groups = fc.array(fc.uniqueArray(fc.nat(NODES - 1), { maxLength: 5 }));
  const subset = fc.subarray(range(NODES), { minLength: 1 });
  const property = fc.property(
    groups,
    fc.integer({ min: 1, max: 6 }),
    subset,
    fc.nat(),
    (lists, size, nodes, seed) => {
      let state = (seed % 2147483646) + 1;
      const random = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
      const starts = Int32Array.from(
        range(lists.length + 1),
        (k) => lists.slice(0, k).flat().length,
      );
      const matrix = createSparseMatrix(NODES, size, {
        starts,
        nodes: Int32Array.from(lists.flat()),
      });
      matrix.values.set(matrix.values.map(random));
      for (const node of range(NODES)) {
        const block = matrix.columns.indexOf(node, matrix.starts[node]);
        for (const i of range(size))
          matrix.values[(block * size + i) * size + ((i + 1) % size)] += 80;
      }
      arena.reset();
      arena.allocate(base);
      const [x, b] = [0, 1].map(() => Float64Array.from(range(NODES * size), random));
      const rows = nodes.flatMap((node) => range(size).map((i) => node * size + i));
      check({
        matrix,
        stored: arena.storeMatrix(matrix),
        size,
        nodes: Int32Array.from(nodes),
        rows,
        x,
        b,
        random,
      });
    },
  );
  fc.assert(property, { numRuns: 40 });
}

// The second base puts every pointer past 2 GB, where a signed comparison would go wrong.
const bases = [0, 2 ** 28];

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

test.each(bases)(
  'a patch solves its own equations and changes no other node, at offset %i',
  (base) => {
    forMatrices(({ matrix, stored, nodes, rows, x, b }) => {
      const at = arena.storeNumbers(x);
      const patch = arena.factorPatch(stored, nodes);
      arena.relaxPatch(stored, patch, at, arena.storeNumbers(b), arena.allocate(x.length));
      const result = read(at, x.length);
      const image = times(matrix, result);
      expectClose(
        x.map((_, row) => (rows.includes(row) ? image[row] : result[row])),
        x.map((entry, row) => (rows.includes(row) ? b[row] : entry)),
      );
    }, base);
  },
);

test.each(bases)('a sweep is a weighted solve at each node, up and down, at offset %i', (base) => {
  forMatrices(({ stored, nodes, x, b }) => {
    const [fast, plain, data, work] = [x, x, b, b].map((vector) => arena.storeNumbers(vector));
    arena.relaxNodes(stored, arena.storeList(nodes), fast, data, 0.75);
    for (const node of [...nodes, ...nodes.toReversed()]) {
      const before = read(plain, x.length);
      arena.relaxPatch(stored, arena.factorPatch(stored, Int32Array.of(node)), plain, data, work);
      arena.values.set(
        read(plain, x.length).map((after, k) => 0.75 * after + 0.25 * before[k]),
        plain,
      );
    }
    expectClose(read(fast, x.length), read(plain, x.length));
  }, base);
});

function storeDense(rows) {
  const entries = rows.map((row) => [...row.entries()].filter(([, weight]) => weight));
  return arena.storeTransfer({
    starts: Int32Array.from(range(rows.length + 1), (k) => entries.slice(0, k).flat().length),
    columns: Int32Array.from(entries.flat(), ([column]) => column),
    weights: Float64Array.from(entries.flat(), ([, weight]) => weight),
  });
}

test.each(bases)('transfers and the Galerkin product match dense ones, at offset %i', (base) => {
  forMatrices(({ matrix, stored, size, nodes, x, b, random }) => {
    const down = [...nodes].map((own) =>
      range(NODES).map((k) => (k === own || random() > 0.5 ? 2 + random() : 0)),
    );
    const up = range(NODES).map((k) => down.map((row) => row[k]));
    const apply = (rows, vector) =>
      rows.flatMap((row) =>
        range(size).map((i) =>
          dot(
            row,
            vector.filter((_, k) => k % size === i),
          ),
        ),
      );
    const [restriction, prolongation] = [storeDense(down), storeDense(up)];
    const coarse = x.slice(0, nodes.length * size);
    const target = arena.storeNumbers(b);
    arena.applyTransfer(prolongation, size, arena.storeNumbers(coarse), target);
    expectClose(read(target, b.length), apply(up, coarse));
    const product = arena.galerkinProduct(restriction, stored, prolongation);
    const expected = apply(down, times(matrix, apply(up, coarse)));
    expectClose(storedTimes(product, coarse), expected);
    expectClose(times(arena.submatrix(product, Int32Array.from(nodes.keys())), coarse), expected);
  }, base);
});

test('a submatrix acts like the matrix on its nodes, and so do its contractions', () => {
  forMatrices(({ matrix, stored, size, nodes, rows, x, b }) => {
    const part = arena.submatrix(stored, nodes);
    const image = times(
      matrix,
      x.map((entry, row) => (rows.includes(row) ? entry : 0)),
    );
    expectClose(
      times(
        part,
        rows.map((row) => x[row]),
      ),
      rows.map((row) => image[row]),
    );
    const forms = range(7).map((k) => range(size * size).map((entry) => x[entry] + k * b[entry]));
    arena.contract(stored, nodes, forms).forEach((contracted, k) => {
      const values = Float64Array.from(part.columns, (_, block) =>
        dot(forms[k], part.values.subarray(block * size * size)),
      );
      const vector = x.slice(0, nodes.length);
      expectClose(
        storedTimes(contracted, vector),
        times({ ...part, blockSize: 1, values }, vector),
      );
    });
  });
});

test('only equal rows share their values', () => {
  const starts = Int32Array.from(range(8), (k) => 2 * k);
  const nodes = Int32Array.from(range(7).flatMap((k) => [k, k + 1]));
  const matrix = createSparseMatrix(8, 1, { starts, nodes });
  matrix.values.set([2, -1, ...range(6).flatMap((k) => [-1, 2, k === 5 ? -3 : -1]), -1, 2]);
  const stored = arena.storeMatrix(matrix);
  expect(new Set(stored.nodeToBlocks).size).toBe(4);
  expectClose(storedTimes(stored, range(8)), times(matrix, range(8)));
});

test('singular blocks are reported', () => {
  const matrix = createSparseMatrix(1, 2, { starts: Int32Array.of(0), nodes: Int32Array.of() });
  matrix.values.set([1, 2, 2, 4]);
  const stored = arena.storeMatrix(matrix);
  expect(stored.relaxable).toBe(false);
  expect(arena.factorPatch(stored, Int32Array.of(0))).toBeUndefined();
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
