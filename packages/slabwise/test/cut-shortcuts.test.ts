import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ball, box, complement, halfspace, intersection, move, union } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { allParts, cutOf, inUnion, integrate, summaryDefect, unitMesh } from './cut-support.js';

/** Often a multiple of 1 / count, so that shapes touch corners, edges and faces of cells. */
const steps = (least, most, count) =>
  fc
    .oneof(
      fc.integer({ min: least, max: most }),
      fc.noBias(fc.integer({ min: 9973 * least, max: 9973 * most })).map((n) => n / 9973),
    )
    .map((n) => n / count);
const list = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });

/** All that a user can learn of each part, as numbers. */
function fingerprint(cut, degree) {
  const { dimension, faceCount } = cut.mesh;
  const weight = (point) =>
    cut.mesh.cellShape === 'cube'
      ? point.reduce((all, x) => all * (x + 0.3) ** degree, 1)
      : point.reduce((sum, x, axis) => sum + x / (axis + 1), 0.3) ** degree;
  const onBoundary = (boundaries, name, factor) =>
    boundaries
      .filter(({ names }) => names.includes(name))
      .reduce((sum, rim) => sum + integrate(rim, (x, at) => weight(x) * factor(rim, at)), 0);
  const rows = allParts(cut).map(({ cell, volume, rule, boundaries }) => [
    cell,
    volume,
    rule ? integrate(rule, weight) : 0,
    ...['all', 'first', 'second'].map((name) => onBoundary(boundaries, name, () => 1)),
    boundaries.reduce((sum, rim) => sum + integrate(rim, (_, at) => rim.speeds[at]), 0),
    ...cut.mesh.lower.map((_, axis) =>
      onBoundary(boundaries, 'all', (rim, at) => rim.normals[dimension * at + axis]),
    ),
    ...Array.from({ length: faceCount }, (_, face) => cut.contacts(cell, face).length),
  ]);
  // The parts of one cell come in no fixed order.
  return rows.toSorted((a, b) => a[0] - b[0] || a[2] - b[2]).flat();
}

function expectAlike(quick, plain, degree, tolerance) {
  expect(summaryDefect(quick)).toBeLessThan(1e-12);
  expect(quick.status).toEqual(plain.status);
  const [found, expected] = [quick, plain].map((cut) => fingerprint(cut, degree));
  expect(found.length).toBe(expected.length);
  const worst = found.reduce((most, value, k) => Math.max(most, Math.abs(value - expected[k])), 0);
  expect(worst).toBeLessThan(tolerance);
}

test.each([
  [2, 12, 40],
  [3, 6, 8],
])('a sphere in %iD is cut in closed form as it is by iteration', (dimension, count, runs) => {
  const scenes = fc.record({
    through: list(steps(2, count - 2, count), dimension),
    arm: list(steps(-6, 6, count), dimension).filter((arm) => Math.hypot(...arm) > 2.5 / count),
    stretch: fc.constantFrom(1, 1, 1.4),
    angle: fc.constantFrom(undefined, 't', '0.1 - t'),
    hole: fc.boolean(),
  });
  const property = fc.property(scenes, ({ through, arm, stretch, angle, hole }) => {
    const center = through.map((x, axis) => `${x + arm[axis]} + ${axis + 1}*t`);
    let shape = ball({ center, radius: `${Math.hypot(...arm)} + t/2`, name: 'first' });
    const axis = dimension === 3 ? [1, 2, 3] : undefined;
    if (angle) shape = move({ shape, rotate: { angle, axis } });
    if (hole) shape = complement(shape);
    const max = through.map((_, k) => (k === 1 ? stretch : 1));
    const mesh = cartesianMesh({ min: max.map(() => 0), max, cells: max.map(() => count) });
    const [quick, plain] = [mesh, { ...mesh, grid: undefined }].map((own) => cutOf(own, shape, 8));
    expectAlike(quick, plain, 1, 1e-6);
  });
  fc.assert(property, { numRuns: runs });
});

/** The same set, with a curved surface in its tree that is far away. */
function disguised(shape, dimension) {
  const center = Array(dimension).fill(9);
  const far = ball({ center, radius: 1 }).at(0).localise(center, Array(dimension).fill(11));
  return inUnion(shape, far);
}

test.each([
  ['cubes', 2, 5, 40],
  ['cubes', 2, 12, 10],
  ['simplices', 2, 4, 15],
  ['cubes', 3, 4, 5],
])('few planes cut %s in %iD as they do in general', (kind, dimension, count, runs) => {
  const mesh = unitMesh(kind, ...Array(dimension).fill(count));
  const corner = list(steps(1, count - 2, count), dimension);
  const boxes = (name) =>
    fc.tuple(corner, list(steps(1, 2 * count, 4 * count), dimension)).map(([min, size]) =>
      box({
        min: min.map((x) => `${x} + t`),
        max: min.map((x, axis) => `${x + size[axis]} - 2*t`),
        name,
      }),
    );
  const slanted = fc.tuple(corner, steps(0, 24, 4)).map(([point, angle]) => {
    const normal = [`cos(${angle} + t)`, `sin(${angle} + t)`];
    return halfspace({ point, normal, name: 'second' });
  });
  const second = dimension === 2 ? fc.oneof(boxes('second'), slanted) : boxes('second');
  const scenes = fc.tuple(boxes('first'), second, fc.constantFrom(union, intersection));
  const property = fc.property(scenes, fc.boolean(), ([first, other, join], hole) => {
    const shape = hole ? complement(join([first, other])) : join([first, other]);
    const [quick, plain] = [shape, disguised(shape, dimension)].map((own) => cutOf(mesh, own, 2));
    expectAlike(quick, plain, 2, 1e-11);
    for (const { cell, index, rule } of allParts(quick)) {
      if (rule) expect(quick.partAt(cell, rule.points.subarray(0, dimension))).toBe(index);
    }
  });
  fc.assert(property, { numRuns: runs });
});

test.each([2, 3])(
  'a plane that turns through the axes of a grid in %iD has its speed in each cell',
  (dimension) => {
    const mesh = unitMesh('cubes', ...Array(dimension).fill(5));
    fc.assert(
      fc.property(steps(1, 4, 5), fc.constantFrom(1, -1), (level, side) => {
        const [point, normal] = [
          [0.3, level, 0.1],
          ['t', side, '2*t'],
        ].map((all) => all.slice(0, dimension));
        const shape = halfspace({ point, normal, name: 'first' });
        expectAlike(cutOf(mesh, shape, 2), cutOf(mesh, disguised(shape, dimension), 2), 2, 1e-11);
      }),
      { numRuns: 5 },
    );
  },
);
