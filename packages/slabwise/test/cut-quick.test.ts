import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ball, complement, levelSet } from '@slabwise/geometry';
import { heightFunctionQuadrature } from '@slabwise/quadrature';
import { allParts, cutOf, inUnion, integrate, unitMesh } from './cut-support.js';

/** Small boxes on a large ball or ellipsoid, which often touches their corners, edges and faces. */
function scenes(dimension, count) {
  const steps = (least, most) =>
    fc
      .oneof(
        fc.integer({ min: least, max: most }),
        fc.noBias(fc.integer({ min: 9973 * least, max: 9973 * most })).map((n) => n / 9973),
      )
      .map((n) => n / count);
  return fc.record({
    through: fc.array(steps(1, count - 1), { minLength: dimension, maxLength: dimension }),
    arm: fc
      .array(steps(-9, 9), { minLength: dimension, maxLength: dimension })
      .filter((arm) => Math.hypot(...arm) > 5 / count),
    stretch: fc.constantFrom(0, 0, 1.3),
    hole: fc.boolean(),
  });
}

function shapeOf({ through, arm, stretch, hole }) {
  const center = through.map((x, axis) => `(${x + arm[axis]} + ${axis + 1}*t)`);
  const squares = center.map((x, axis) => `(${'xyz'[axis]} - ${x})^2`);
  const shape = stretch
    ? levelSet({
        function: `sqrt(${stretch}^2*${squares.join(' + ')}) - ${Math.hypot(stretch * arm[0], ...arm.slice(1))}`,
      })
    : ball({ center, radius: Math.hypot(...arm) });
  return hole ? complement(shape) : shape;
}

function moments(cut) {
  const { dimension, faceCount } = cut.mesh;
  return allParts(cut).flatMap(({ cell, rule, boundaries }) => [
    rule ? integrate(rule, ([x, y]) => 1 + x * y) : 0,
    boundaries.reduce(
      (sum, rim) =>
        sum + integrate(rim, ([x], at) => 1 + x * rim.speeds[at] + rim.normals[dimension * at]),
      0,
    ),
    ...Array.from({ length: faceCount }, (_, face) => cut.contacts(cell, face).length),
  ]);
}

test.each([
  ['cubes', 2, 5, 25],
  ['cubes', 3, 3, 5],
  ['simplices', 2, 5, 15],
  ['simplices', 3, 3, 2],
])('the quick sweep of %s in %iD agrees with the general one', (kind, dimension, count, runs) => {
  const mesh = unitMesh(kind, ...Array(dimension).fill(count));
  fc.assert(
    fc.property(scenes(dimension, count), (scene) => {
      const shape = shapeOf(scene);
      const [quick, general] = [shape, inUnion(shape)].map((each) => cutOf(mesh, each, 6));
      expect(quick.status).toEqual(general.status);
      const expected = moments(general);
      const errors = moments(quick).map((value, index) => Math.abs(value - expected[index]));
      expect(Math.max(...errors)).toBeLessThan(1e-5);
    }),
    { numRuns: runs },
  );
});

test('a cut does not depend on those before it, even in its round-off', () => {
  const [mesh, used] = [unitMesh('cubes', 8, 8), heightFunctionQuadrature()];
  const shape = levelSet({ function: 'sqrt((x - 0.5 - t)^2 + 2*(y - 0.5)^2) - 0.3' });
  used.cut(mesh, shape.at(0.05), 2);
  expect(allParts(used.cut(mesh, shape.at(0), 2))).toEqual(allParts(cutOf(mesh, shape, 2)));
});

test('a whole cell at a wall has the same part at all instants', () => {
  const [mesh, quadrature] = [unitMesh('cubes', 4, 4), heightFunctionQuadrature()];
  const shape = complement(ball({ center: ['0.5 + t', 0.5], radius: 0.1 }));
  const [early, late] = [0, 0.1].map((time) => quadrature.cut(mesh, shape.at(time), 2).parts(0));
  expect(late).toBe(early);
  expect(early[0].boundaries).toHaveLength(2);
  expect(quadrature.cut(mesh, shape.at(0), 6).parts(0)[0].boundaries[0].weights).toHaveLength(4);
});
