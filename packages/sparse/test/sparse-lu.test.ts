import { expect, test } from 'vitest';
import { SparseLu, Submatrix } from '@slabwise/sparse/internal';
import {
  arena,
  bases,
  dot,
  expectClose,
  forMatrices,
  fromGroups,
  range,
  read,
  times,
} from './matrices.js';

function solved(factors, b, transposed) {
  expect(factors.failedNode).toBe(-1);
  const at = arena.storeNumbers(b);
  factors.solve(at, transposed);
  return read(at, b.length);
}

test.each(bases)('the LU of a submatrix solves it and its transpose, at offset %i', (base) => {
  const check = ({ matrix, stored, list, rows, x, b, random }) => {
    const part = new Submatrix(stored, list);
    const [rowScales, columnScales] = [0, 1].map(() =>
      arena.storeNumbers(range(list.count).map(() => 100 ** random())),
    );
    const factors = new SparseLu(part, 0, 0).factorise(part.blocks, { rowScales, columnScales });
    const [own, data] = [x, b].map((vector) => rows.map((row) => vector[row]));
    const image = times(
      matrix,
      x.map((entry, row) => (rows.includes(row) ? entry : 0)),
    );
    const ownImage = rows.map((row) => image[row]);
    expectClose(solved(factors, ownImage), own, 1e-9);
    expectClose([dot(solved(factors, data, true), ownImage)], [dot(data, own)], 1e-9);
  };
  forMatrices(check, base, 60);
});

function withMirrors(matrix, mix) {
  const { starts, columns, values } = matrix;
  const mixed = values.slice();
  for (const node of range(matrix.nodeCount)) {
    for (let k = starts[node]; k < starts[node + 1]; k++)
      mixed[k] = mix(
        values[k],
        values[columns.indexOf(node, starts[columns[k]])],
        columns[k] === node,
      );
  }
  return { ...matrix, values: mixed };
}

function cholesky(matrix, random) {
  const lu = SparseLu.from(arena, matrix);
  const scales = arena.storeNumbers(range(matrix.nodeCount).map(() => 2 + random()));
  const options = { rowScales: scales, columnScales: scales, symmetric: true };
  return lu.factorise(lu.storeValues(matrix.values), options);
}

function expectSymmetricPartSolved(pattern, random) {
  const values = Float64Array.from(pattern.columns, random);
  const matrix = withMirrors({ ...pattern, blockSize: 1, values }, (a, _, own) => a + 60 * own);
  const x = range(matrix.nodeCount).map(random);
  const b = times(
    withMirrors(matrix, (a, mirror) => (a + mirror) / 2),
    x,
  );
  expectClose(solved(cholesky(matrix, random), b), x);
}

test.each(bases)("Cholesky's method solves the symmetric part, at offset %i", (base) => {
  forMatrices(({ matrix, random }) => expectSymmetricPartSolved(matrix, random), base, 150);
});

test("Cholesky's method handles fronts of several blocks, and says where it fails", () => {
  let count = 0;
  const random = () => Math.sin(++count * count);
  const groups = [0, 141].map((first) => range(350).map((node) => first + node));
  expectSymmetricPartSolved(fromGroups(491, 1, groups), random);
  const indefinite = fromGroups(2, 1, [[0, 1]]);
  indefinite.values.set([1, 2, 2, 1]);
  expect(cholesky(indefinite, random).failedNode).toBeGreaterThanOrEqual(0);
});

/** Compares the two precisions on a matrix whose diagonal is 1. */
function expectSingleNearDouble(pattern, symmetric, random) {
  const { nodeCount, starts, columns } = pattern;
  const blockSize = symmetric ? 1 : pattern.blockSize;
  const area = blockSize ** 2;
  const values = Float64Array.from({ length: columns.length * area }, random);
  const bound = 2 * Math.sqrt(nodeCount * blockSize);
  for (const node of range(nodeCount)) {
    const own = columns.indexOf(node, starts[node]) * area;
    for (const i of range(blockSize)) values[own + i * (blockSize + 1)] = bound;
    // This makes rows and columns change places.
    if (blockSize > 1) values.set([0.01, bound], own);
    if (blockSize > 1) values.set([bound, 0.01], own + blockSize);
  }
  const lu = SparseLu.from(arena, { ...pattern, blockSize });
  const scales = arena.storeNumbers(range(nodeCount).map(() => bound ** -0.5));
  const b = range(nodeCount * blockSize).map(random);
  const [rough, exact] = [true, false].map((single) =>
    lu.factorise(lu.storeValues(values), {
      rowScales: scales,
      columnScales: scales,
      symmetric,
      single,
    }),
  );
  for (const transposed of [false, true])
    expectClose(solved(rough, b, transposed), solved(exact, b, transposed), 1e-5);
}

test.each(bases)('single precision agrees with double, at offset %i', (base) => {
  const check = ({ matrix, random }) => {
    for (const symmetric of [false, true]) expectSingleNearDouble(matrix, symmetric, random);
  };
  forMatrices(check, base, 40);
});

test.each([false, true])(
  'single precision handles large fronts, and fails at a tiny pivot',
  (symmetric) => {
    let count = 0;
    const random = () => Math.sin(++count * count);
    const groups = [0, 141].map((first) => range(350).map((node) => first + node));
    expectSingleNearDouble(fromGroups(491, 1, groups), symmetric, random);
    const lu = SparseLu.from(arena, fromGroups(2, 1, [[0, 1]]));
    const blocks = lu.storeValues([1, 1, 1, 1 + 5e-7]);
    const scales = arena.storeNumbers([1, 1]);
    const options = { rowScales: scales, columnScales: scales, symmetric };
    expect(lu.factorise(blocks, { ...options, single: true }).failedNode).not.toBe(-1);
    expect(lu.factorise(blocks, options).failedNode).toBe(-1);
  },
);

test('an ordering knows its pattern and positions', () => {
  const [matrix, other] = [1, 2].map((node) => fromGroups(3, 1, [[0, node]]));
  const lu = SparseLu.from(arena, matrix, [0, 1, 2]);
  expect(lu.isFor(structuredClone(matrix), [0, 1, 2])).toBe(true);
  expect(lu.isFor(matrix, [0, 1, 3])).toBe(false);
  expect(lu.isFor(matrix)).toBe(false);
  expect(lu.isFor(other, [0, 1, 2])).toBe(false);
  expect(lu.isFor({ ...matrix, blockSize: 2 }, [0, 1, 2])).toBe(false);
});
