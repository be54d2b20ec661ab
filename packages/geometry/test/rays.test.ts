import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TriangleTree } from '../src/polyhedron/triangle-tree.js';

const coordinate = fc.noBias(fc.integer({ min: 0, max: 999 })).map((n) => n / 999);
const list = (length) => fc.array(coordinate, { minLength: length, maxLength: length });
const triangle = fc
  .tuple(list(3), list(9), fc.constantFrom(0.05, 0.3, 1))
  .map(([corner, steps, size]) => steps.map((step, k) => corner[k % 3] + size * step));

test('a ray finds the same triangles by their shadows as through the tree', () => {
  let crossed = 0;
  const soups = fc.array(triangle, { minLength: 1, maxLength: 100, size: 'max' });
  const property = fc.property(soups, fc.array(list(3), { minLength: 20 }), (soup, points) => {
    const tree = new TriangleTree(Float64Array.from(soup.flat()), [...soup.keys()], 1e-7);
    for (const point of points) {
      const [quick, plain] = [new Map(), new Map()];
      tree.cast(point, (index, sense) => quick.set(index, sense));
      tree.castThroughBoxes(point, (index, sense) => plain.set(index, sense));
      expect(quick).toEqual(plain);
      crossed += plain.size;
    }
  });
  fc.assert(property, { numRuns: 15 });
  expect(crossed).toBeGreaterThan(0);
});
