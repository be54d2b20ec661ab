import { cartesianMesh } from '@slabwise/mesh';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { continuousSpace } from '../src/index.js';
import { derivativesUpTo, extend, noConstraints, stackConstraints } from '../src/internal/index.js';

const unitMesh = (dimension) =>
  cartesianMesh({
    min: Array(dimension).fill(0),
    max: Array(dimension).fill(1),
    cells: Array(dimension).fill(1),
  });
const falling = (power, count) => (count === 0 ? 1 : power * falling(power - 1, count - 1));
const monomial = (powers, point, counts) =>
  powers.reduce(
    (value, power, k) =>
      value * (counts[k] > power ? 0 : falling(power, counts[k]) * point[k] ** (power - counts[k])),
    1,
  );

test('Q_p interpolates its monomials with all their derivatives, also outside the cell', () => {
  const triple = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.constantFrom(2, 3),
      fc.integer({ min: 1, max: 5 }),
      triple(fc.nat(5)),
      triple(fc.double({ min: -0.5, max: 1.5, noNaN: true })),
      (dimension, order, anyPowers, anyPoint) => {
        const element = continuousSpace().element(unitMesh(dimension), order);
        const powers = anyPowers.slice(0, dimension).map((power) => power % (order + 1));
        const point = Float64Array.from(anyPoint.slice(0, dimension));
        const derivatives = derivativesUpTo(dimension, 3);
        const table = new Float64Array(derivatives.length * element.size);
        element.tabulate(point, derivatives, table);
        derivatives.forEach((counts, row) => {
          let value = 0;
          for (let i = 0; i < element.size; i++) {
            value +=
              table[row * element.size + i] *
              monomial(powers, element.nodes.subarray(i * dimension), [0, 0, 0]);
          }
          expect(value).toBeCloseTo(monomial(powers, point, counts), 5);
        });
      },
    ),
  );
});

test('stacked constraints act on each factor separately', () => {
  const mean = {
    freeToDof: Int32Array.of(0, 2),
    starts: Int32Array.of(0, 1, 3, 4),
    columns: Int32Array.of(0, 0, 1, 1),
    weights: Float64Array.of(1, 0.5, 0.5, 1),
  };
  const stacked = stackConstraints([mean, noConstraints(2), mean]);
  expect([...extend(stacked, Float64Array.of(2, 4, 7, 8, 10, 20))]).toEqual([
    2, 3, 4, 7, 8, 10, 15, 20,
  ]);
  expect([...stacked.freeToDof]).toEqual([0, 2, 3, 4, 5, 7]);
});
