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
