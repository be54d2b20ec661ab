import { multiply } from '@slabwise/sparse';
import {
  applyConstraints,
  cellsWith,
  combineVectors,
  findHistory,
  firstPieces,
  gather,
  listPieces,
  progression,
  sideBySide,
} from '@slabwise/sparse/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const upTo = (max, min = 0) => fc.integer({ min, max });
const several = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const numbers = (length) => several(upTo(99, 1), length).map((all) => Float64Array.from(all));
const range = (length) => [...Array(length).keys()];
const total = (terms) => terms.reduce((sum, term) => sum + term, 0);
const check = (arbitrary, predicate) =>
  fc.assert(
    fc.property(arbitrary, (value) => void predicate(value)),
    { numRuns: 40 },
  );

test('pieces are the cells that are ever active, with their repeats', () => {
  const slabs = upTo(50, 1).chain((cells) =>
    fc.tuple(
      fc.array(several(fc.constantFrom(0, 0, 1, 2), cells), { minLength: 1, maxLength: 4 }),
      several(upTo(2), cells),
    ),
  );
  check(slabs, ([statuses, extras]) => {
    const cells = range(extras.length);
    const history = findHistory(
      statuses.map((all) => Uint8Array.from(all)),
      cells.length,
    );
    expect([...history]).toEqual(
      cells.map((cell) => statuses.reduce((bits, all) => bits | (1 << all[cell]), 0)),
    );
    const active = cells.filter((cell) => statuses.some((all) => all[cell] > 0));
    expect([...cellsWith(history, [2, 3, 4, 5, 6, 7])]).toEqual(active);
    const repeats = active.flatMap((cell) => Array(extras[cell]).fill(cell));
    const pieceToCell = listPieces(history, repeats);
    expect([...pieceToCell]).toEqual([...active, ...repeats].toSorted((a, b) => a - b));
    expect([...firstPieces(pieceToCell, cells.length)]).toEqual(
      cells.map((cell) => pieceToCell.indexOf(cell)),
    );
  });
});

test('tables are put side by side, and shifted', () => {
  const shapes = fc.tuple(upTo(5), fc.array(fc.tuple(upTo(4, 1), upTo(99)), { maxLength: 3 }));
  check(shapes, ([rows, widths]) => {
    const tables = widths.map(([width, shift]) => ({
      indices: progression(rows * width, 7, 3),
      width,
      shift,
    }));
    expect([...sideBySide(tables, rows)]).toEqual(
      range(rows).flatMap((row) =>
        tables.flatMap(({ width, shift }) =>
          range(width).map((k) => 7 + 3 * (row * width + k) + shift),
        ),
      ),
    );
  });
});

test('gathering reads each index, and zero for -1', () => {
  check(fc.tuple(numbers(6), fc.array(upTo(5, -1))), ([values, indices]) =>
    expect([...gather(values, Int32Array.from(indices))]).toEqual(
      indices.map((index) => values[index] ?? 0),
    ),
  );
});

test('each column is the sum of its terms', () => {
  const cases = fc.tuple(several(numbers(5), 3), fc.array(fc.tuple(upTo(2), upTo(1), upTo(9, -9))));
  check(cases, ([vectors, picks]) => {
    const terms = picks.map(([k, column, weight]) => ({ vector: vectors[k], column, weight }));
    const entry = (row, column) =>
      total(
        terms
          .filter((term) => term.column === column)
          .map(({ vector, weight }) => weight * vector[row]),
      );
    expect([...combineVectors(terms, 5, 2)]).toEqual(
      range(5).flatMap((row) => [entry(row, 0), entry(row, 1)]),
    );
  });
});

const constraintsOf = (rows) => ({
  starts: Int32Array.from(range(rows.length + 1), (end) => rows.slice(0, end).flat().length),
  columns: Int32Array.from(rows.flat(), ([column]) => column),
  weights: Float64Array.from(rows.flat(), ([, weight]) => weight),
});

test('constraints act on each function', () => {
  const rowLists = fc.array(fc.array(fc.tuple(upTo(3), upTo(9, -9))));
  check(fc.tuple(rowLists, numbers(12)), ([rows, free]) =>
    expect(applyConstraints(constraintsOf(rows), free, 3).map((values) => [...values])).toEqual(
      range(3).map((k) =>
        rows.map((row) => total(row.map(([column, weight]) => weight * free[3 * column + k]))),
      ),
    ),
  );
});

/** Row i has the block with entries 0, 1, ... in column i + 1, cyclically. */
function shiftMatrix(nodeCount, blockSize) {
  const columns = progression(nodeCount, 1).fill(0, -1);
  const values = new Float64Array(nodeCount * blockSize ** 2).map((_, at) => at % blockSize ** 2);
  return { nodeCount, blockSize, starts: progression(nodeCount + 1), columns, values };
}

test('a matrix that takes several batches is multiplied in all its rows', () => {
  const [nodes, size] = [301, 64];
  const x = new Float64Array(nodes * size).map((_, at) => (at % size === 1 ? (at - 1) / size : 0));
  const out = new Float64Array(x.length);
  multiply(shiftMatrix(nodes, size), x, out);
  const expected = (at) => ((at % size) * size + 1) * ((Math.floor(at / size) + 1) % nodes);
  expect(out.findIndex((value, at) => value !== expected(at))).toBe(-1);
});

test('an index out of range is an error, and the next call is unharmed', () => {
  const free = Float64Array.of(1, 2);
  const good = constraintsOf([[[1, 3]], [[0, 5]]]);
  const matrix = shiftMatrix(2, 1);
  for (const bad of [-2, 3, 2 ** 29, 2 ** 30, -(2 ** 31)]) {
    const [columns, starts] = [Int32Array.of(0, bad), Int32Array.of(0, 1, bad)];
    for (const call of [
      () => gather(free, columns),
      () => firstPieces(columns, 2),
      () => applyConstraints({ ...good, columns }, free, 1),
      () => applyConstraints({ ...good, starts }, free, 1),
      () => multiply({ ...matrix, columns }, free, free.slice()),
      () => multiply({ ...matrix, starts }, free, free.slice()),
    ])
      expect(call).toThrow(RangeError);
  }
  for (const at of [0, 16])
    expect(() => findHistory([new Uint8Array(17).fill(3, at, at + 1)], 17)).toThrow(/CellStatus/);
  expect(applyConstraints(good, free, 1)).toEqual([Float64Array.of(6, 5)]);
});
