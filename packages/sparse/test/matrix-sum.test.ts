import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MatrixSum } from '@slabwise/sparse/internal';

const [FREE, DOFS] = [5, 8];
const offsets = (lists) =>
  Int32Array.from([0, ...lists.map((_, k) => lists.slice(0, k + 1).flat(1).length)]);
const entry = fc.record({ column: fc.nat(FREE - 1), weight: fc.constantFrom(1, 1, -2, 0.5) });
const rowsOfP = fc.array(fc.array(entry, { maxLength: 4 }), { minLength: DOFS, maxLength: DOFS });
const dofLists = fc.array(fc.array(fc.nat(DOFS - 1), { minLength: 1, maxLength: 5 }), {
  minLength: 1,
  maxLength: 4,
});

test('the sum is P^T A P, whatever the constraints and repeats', () => {
  const sum = new MatrixSum();
  fc.assert(
    fc.property(rowsOfP, dofLists, fc.integer({ min: 1, max: 4 }), (rows, groups, blockSize) => {
      const area = blockSize ** 2;
      const constraints = {
        freeToDof: new Int32Array(FREE),
        starts: offsets(rows),
        columns: Int32Array.from(rows.flat(), ({ column }) => column),
        weights: Float64Array.from(rows.flat(), ({ weight }) => weight),
      };
      sum.start(
        constraints,
        { starts: offsets(groups), nodes: Int32Array.from(groups.flat()) },
        blockSize,
      );
      const expected = new Float64Array(FREE * FREE * area);
      groups.forEach((dofs, group) => {
        const local = Float64Array.from(
          { length: dofs.length ** 2 * area },
          (_, k) => ((7 * k + group) % 11) - 5,
        );
        sum.load(local);
        sum.add(group);
        local.forEach((value, k) => {
          const block = Math.floor(k / area);
          for (const left of rows[dofs[Math.floor(block / dofs.length)]]) {
            for (const right of rows[dofs[block % dofs.length]]) {
              expected[(left.column * FREE + right.column) * area + (k % area)] +=
                left.weight * value * right.weight;
            }
          }
        });
      });
      const matrix = sum.finish();
      const actual = new Float64Array(expected.length);
      for (let row = 0; row < FREE; row++) {
        for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
          actual.set(
            matrix.values.subarray(k * area, (k + 1) * area),
            (row * FREE + matrix.columns[k]) * area,
          );
        }
      }
      expect(actual).toEqual(expected);
    }),
  );
});

test('products with one block sum to the same as their local matrices', () => {
  const sum = new MatrixSum();
  const identity = Array.from({ length: DOFS }, (_, column) => [{ column, weight: 1 }]);
  const anyP = fc.oneof(rowsOfP, fc.constant(identity));
  const sizes = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(anyP, dofLists, sizes, fc.nat(2), (rows, groups, blockSize, ordinary) => {
      const constraints = {
        freeToDof: new Int32Array(DOFS),
        starts: offsets(rows),
        columns: Int32Array.from(rows.flat(), ({ column }) => column),
        weights: Float64Array.from(rows.flat(), ({ weight }) => weight),
      };
      const block = Float64Array.from({ length: blockSize ** 2 }, (_, k) => ((5 * k) % 7) - 2);
      const sizeToMatrix = Array.from({ length: 6 }, (_, size) =>
        Float64Array.from({ length: size ** 2 }, (_unused, k) => ((7 * k + size) % 11) - 5),
      );
      const terms = groups.map((dofs, k) => ({
        dofs,
        matrix: sizeToMatrix[dofs.length],
        scale: k - 1.5,
      }));
      const [fast, plain] = [ordinary, groups.length].map((count) => {
        const lists = { starts: offsets(groups), nodes: Int32Array.from(groups.flat()) };
        sum.start(constraints, lists, blockSize);
        terms.slice(0, count).forEach(({ matrix, scale }, group) => {
          sum.load(
            Float64Array.from([...matrix].flatMap((a) => [...block].map((b) => scale * a * b))),
          );
          sum.add(group);
        });
        sum.addProducts(terms.slice(count), block);
        return sum.finish().values.slice();
      });
      expect(fast).toEqual(plain);
      expect(() => sum.addProducts([{ ...terms[0], matrix: [] }], block)).toThrow(/0 entries/);
    }),
  );
});

test('copying the rows that repeat changes nothing', () => {
  const side = fc.integer({ min: 2, max: 12 });
  fc.assert(
    fc.property(
      side,
      side,
      fc.array(fc.nat(143), { maxLength: 12 }),
      fc.nat(168),
      (nx, ny, odd, tied) => {
        const count = (nx + 1) * (ny + 1);
        const corners = (cell) =>
          [0, 1, nx + 1, nx + 2].map((k) => cell + Math.floor(cell / nx) + k);
        const groups = Array.from({ length: nx * ny }, (_, cell) => corners(cell));
        // One DOF hangs on two others, and some cells have a matrix of another kind, or of their own.
        const rows = Array.from({ length: count }, (_, dof) => (dof === tied ? [0, 1] : [dof]));
        const kinds = Int32Array.from(groups, (_, cell) =>
          odd.includes(cell) ? 2 * (cell % 2) : 1,
        );
        const constraints = {
          freeToDof: new Int32Array(count),
          starts: offsets(rows),
          columns: Int32Array.from(rows.flat()),
          weights: Float64Array.from(rows.flat(), () => 1),
        };
        const local = (seed) => Float64Array.from({ length: 64 }, (_, k) => (k * seed + 3) % 17);
        const alike = [1, 2].map((kind) => ({
          items: [...kinds.keys()].filter((cell) => kinds[cell] === kind),
          firstGroup: 0,
        }));
        const [fast, plain] = [alike, []].map((families) => {
          const sum = new MatrixSum();
          sum.start(
            constraints,
            { starts: offsets(groups), nodes: Int32Array.from(groups.flat()) },
            2,
            families,
          );
          families.forEach((_, family) => {
            sum.load(local(family + 1));
            sum.addToFamily(family);
          });
          kinds.forEach((kind, cell) => {
            if (families.length > 0 && kind > 0) return;
            sum.load(local(kind || cell + 3));
            sum.add(cell);
          });
          return sum.finish();
        });
        expect(fast).toEqual(plain);
      },
    ),
    { numRuns: 40 },
  );
});
