import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ball,
  box,
  complement,
  difference,
  halfspace,
  intersection,
  move,
  polyhedron,
  union,
} from '@slabwise/geometry';
import { measureDomain } from '@slabwise/quadrature';
import { inspect, solve } from 'slabwise';
import {
  asciiStl,
  brick,
  mapVertices,
  measuresOf,
  prism,
  reversed,
  subdivide,
} from '../../io/test/model-files.js';
import {
  allParts,
  componentCount,
  cutOf,
  divergenceDefects,
  integrate,
  summaryDefect,
  unitMesh,
} from './cut-support.js';

const shapeOf = (triangles, name) => polyhedron({ triangles: triangles.flat(2), name });
const turned = (shape, angle = '0.4 + t') =>
  move({ shape, rotate: { angle, axis: [1, 2, 3], about: [0.5, 0.5, 0.5] } });
const cube = (from, to) => brick([from, from, from], [to, to, to]);
const inFloats = (triangles) => mapVertices(triangles, (point) => point.map(Math.fround));

/** A body with bumps and hollows. */
const lumpy = (times, depth) =>
  mapVertices(subdivide(cube(-1, 1), times), (point) => {
    const [x, y, z] = point.map((value) => value / Math.hypot(...point));
    const radius = 0.33 + depth * Math.sin(4 * x + 1) * Math.cos(3 * y - 2 * z);
    return [x, y, z].map((value) => 0.5 + radius * value);
  });

function expectMeasures(
  shape,
  [volume, area],
  { cells = 8, kind = 'cubes', tolerance = 1e-12 } = {},
) {
  const found = inspect({ mesh: unitMesh(kind, cells, cells, cells), domain: shape });
  expect(Math.abs(found.volume - volume)).toBeLessThan(tolerance);
  expect(Math.abs(found.boundary.all - area)).toBeLessThan(10 * tolerance);
  expect(found.fallbacks).toBe(0);
}

// prettier-ignore
const BRACKET = prism([[0.5, 0.5], [0.5, 0.75], [0.25, 0.75], [0.25, 0.25], [0.75, 0.25], [0.75, 0.5]], 0.25, 0.75);
const CUBE = cube(0.25, 0.75);
const [LEFT, RIGHT] = [
  brick([0.25, 0.25, 0.25], [0.45, 0.75, 0.75]),
  brick([0.45, 0.25, 0.25], [0.75, 0.75, 0.75]),
];
const mirrored = (triangles) => reversed(mapVertices(triangles, ([x, y, z]) => [x, 1 - y, z]));
const scrambled = (triangles) =>
  triangles.map((corners, k) => (k % 3 ? corners : corners.toReversed()));
const HOLLOW = [0.125 - 0.008, 1.5 + 0.24];

describe('a closed surface has its exact measures', () => {
  const [a, b] = CUBE[0];
  const between = a.map((x, k) => (x + b[k]) / 2);
  it.each([
    ['with a re-entrant edge', BRACKET, [0.09375, 1.375]],
    ['in many coplanar triangles', subdivide(BRACKET, 3), [0.09375, 1.375]],
    ['inside out', reversed(BRACKET), [0.09375, 1.375]],
    ['wound at random', scrambled(BRACKET), [0.09375, 1.375]],
    ['with degenerate triangles', [...CUBE, [a, a, b], [b, b, b], [a, between, b]], [0.125, 1.5]],
    [
      'with a stray needle',
      [
        ...CUBE,
        [
          [0.3, 0.3, 0.3],
          [0.4, 0.4, 0.4],
          [0.6, 0.6, 0.6],
        ],
      ],
      [0.125, 1.5],
    ],
    ['with duplicates', [...CUBE, CUBE[0], ...reversed(CUBE.slice(4, 6))], [0.125, 1.5]],
    ['listed twice', [...CUBE, ...reversed(CUBE)], [0.125, 1.5]],
    ['with T-junctions', [...subdivide(CUBE.slice(0, 5), 2), ...CUBE.slice(5)], [0.125, 1.5]],
    [
      'with corners that differ by round-off',
      CUBE.map((corners, k) => corners.map((p) => p.map((x) => x + k * 1e-16))),
      [0.125, 1.5],
    ],
    ['in two bodies', [...cube(0.25, 0.45), ...reversed(cube(0.48, 0.68))], [0.016, 0.48]],
    ['with a cavity', [...CUBE, ...reversed(cube(0.4, 0.6))], HOLLOW],
    ['with a cavity, inside out', [...cube(0.4, 0.6), ...reversed(CUBE)], HOLLOW],
    ['with a cavity, wound at random', scrambled([...CUBE, ...cube(0.4, 0.6)]), HOLLOW],
    [
      'with an island in a cavity',
      [...CUBE, ...reversed(cube(0.4, 0.6)), ...cube(0.45, 0.55)],
      [0.118, 1.8],
    ],
    ['with one solid in another', [...CUBE, ...cube(0.4, 0.6)], [0.125, 1.5]],
    ['with a shared wall', [...LEFT, ...RIGHT], [0.125, 1.5]],
    ['with a wall that both list alike', [...LEFT, ...mirrored(RIGHT)], [0.125, 1.5]],
    ['with a shared wall, wound at random', scrambled([...LEFT, ...RIGHT]), [0.125, 1.5]],
    [
      'with a wall that both list alike, wound at random',
      scrambled([...LEFT, ...mirrored(RIGHT)]),
      [0.125, 1.5],
    ],
    [
      'with a body on a face',
      [...LEFT, ...brick([0.45, 0.4, 0.4], [0.65, 0.6, 0.6])],
      [0.058, 1.06],
    ],
    [
      'with a shared edge',
      [...cube(0.3, 0.5), ...brick([0.5, 0.5, 0.3], [0.7, 0.7, 0.5])],
      [0.016, 0.48],
    ],
    ['in bodies that overlap', [...cube(0.3, 0.6), ...cube(0.4, 0.7)], [0.046, 0.84]],
    ['in bodies that overlap and share a face', [...LEFT, ...CUBE], [0.125, 1.5]],
  ])('%s', (_, triangles, measures) => {
    const shape = shapeOf(triangles);
    for (const cells of [1, 4]) expectMeasures(shape, measures, { cells });
    expectMeasures(turned(shape), measures, { cells: 5 });
    expectMeasures(complement(shape), [1 - measures[0], 6 + measures[1]], {
      cells: 4,
      kind: 'simplices',
    });
  });

  it('for any bumps, turn and mesh', () => {
    const setting = fc.record({
      cells: fc.integer({ min: 1, max: 6 }),
      kind: fc.constantFrom('cubes', 'simplices'),
    });
    const property = fc.property(fc.nat(10), fc.nat(60), setting, (depth, angle, options) => {
      const triangles = inFloats(lumpy(3, depth / 100));
      expectMeasures(turned(shapeOf(triangles), angle / 10), measuresOf(triangles), {
        ...options,
        tolerance: 1e-10,
      });
    });
    fc.assert(property, { numRuns: 6 });
  });

  it.each([7, 8, 9, 10, 11, 12, 13, 14, 15])(
    'with flat faces that %i digits have bent',
    (digits) => {
      for (const angle of [0.7, 10 ** -digits]) {
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
        const triangles = mapVertices(subdivide(BRACKET, 3), ([x, y, z]) => {
          const turn = (u, v) => 0.5 + cosine * (u - 0.5) + sine * (v - 0.5);
          const [u, v] = [turn(x, y), turn(y, 1 - x)];
          return [u, turn(v, z), turn(z, 1 - v)].map((value) => Number(value.toFixed(digits)));
        });
        expectMeasures(shapeOf(triangles), measuresOf(triangles), { cells: 4, tolerance: 1e-7 });
      }
    },
  );

  it('and no stray parts, with bent faces that lie on faces of cells', async () => {
    const bent = mapVertices(subdivide(CUBE, 3), (p) =>
      p.map((x, k) => x + 3e-8 * Math.sin(1e3 * Math.hypot(k, ...p))),
    );
    const { errors } = await solve({
      mesh: { min: [0, 0, 0], max: [1, 1, 1], cells: [8, 8, 8] },
      domain: shapeOf(bent),
      equation: { diffusion: 1 },
      exact: '1 + x - 2*y + 3*z',
      boundary: [{ on: 'all', dirichlet: 'exact' }],
    }).result();
    expect(errors.l2Final).toBeLessThan(1e-7);
  });

  it('in any unit, and far from the origin', () => {
    for (const [unit, origin] of [
      [1e-6, 0],
      [1e4, 0],
      [1, 1e4],
    ]) {
      const place = (point) => point.map((x) => origin + unit * x);
      const mesh = { min: place([0, 0, 0]), max: place([1, 1, 1]), cells: [5, 5, 5] };
      const found = inspect({ mesh, domain: shapeOf(mapVertices(lumpy(2, 0.1), place)) });
      expect(found.volume / unit ** 3).toBeCloseTo(measuresOf(lumpy(2, 0.1))[0], 9);
      expect(found.boundary.all / unit ** 2).toBeCloseTo(measuresOf(lumpy(2, 0.1))[1], 7);
    }
  });
});

describe('cells with many planes', () => {
  const body = shapeOf(lumpy(3, 0.08), 'body');

  it.each([
    ['cubes', 2],
    ['cubes', 4],
    ['simplices', 4],
  ])('get short exact rules on %s, degree %i', (kind, degree) => {
    const powers = kind === 'cubes' ? [degree, degree, degree] : [2, 1, 1];
    const monomial = (point, shift = 0) =>
      powers.reduce((all, n, k) => all * point[k] ** (n + (k ? 0 : shift)), 1);
    const parts = allParts(cutOf(unitMesh(kind, 2, 2, 2), body, degree));
    const inside = parts.reduce(
      (sum, { rule }) => sum + integrate(rule, (point) => monomial(point)),
      0,
    );
    let flux = 0;
    for (const rule of allParts(cutOf(unitMesh('cubes', 1, 1, 1), body, degree + 1))[0]
      .boundaries) {
      flux += integrate(rule, (point, at) => monomial(point, 1) * rule.normals[3 * at]);
    }
    expect(inside / (flux / (powers[0] + 1))).toBeCloseTo(1, 12);
    expect(parts.every(({ rule }) => rule.weights.every((weight) => weight > 0))).toBe(true);
    expect(Math.max(...parts.map(({ rule }) => rule.weights.length))).toBeLessThanOrEqual(
      (degree + 1) ** 3,
    );
  });

  it.each(['cubes', 'simplices'])('agree with their neighbours on %s', (kind) => {
    const cut = cutOf(unitMesh(kind, 3, 3, 3), complement(shapeOf(lumpy(2, 0.08))), 2);
    expect(Math.max(...divergenceDefects(cut))).toBeLessThan(1e-11);
    expect(summaryDefect(cut)).toBeLessThan(1e-12);
  });

  it('keep bodies apart that share a cell', () => {
    const pair = [0, 0.22].flatMap((shift) =>
      mapVertices(lumpy(2, 0), (p) => p.map((x) => 0.3 + shift + 0.4 * x)),
    );
    const cut = cutOf(unitMesh('cubes', 2, 2, 2), shapeOf(pair), 2);
    expect(componentCount(cut)).toBe(2);
    expect([0.55, 0.61, 0.72].map((x) => cut.partAt(7, [x, x, x])).toSorted()).toEqual([-1, 0, 1]);
  });

  it('give the speeds that change the volume', () => {
    const shape = intersection([
      turned(body),
      halfspace({ point: [0, 0, '0.5 + t/3'], normal: [0, 0, 1] }),
    ]);
    const cutAt = (time) => cutOf(unitMesh('cubes', 2, 2, 2), shape, 1, time);
    const rate = allParts(cutAt(0))
      .flatMap(({ boundaries }) => boundaries)
      .reduce((sum, rule) => sum + integrate(rule, (_, at) => rule.speeds[at]), 0);
    const [before, after] = [-1e-5, 1e-5].map((time) => measureDomain(cutAt(time)).volume);
    expect(rate).toBeCloseTo((after - before) / 2e-5, 5);
  });

  it('keep names, on walls and on faces of cells too', () => {
    const lid = box({ min: [-1, -1, 0.5], max: [2, 2, 2], name: 'lid' });
    const mesh = { min: [0, 0, 0], max: [0.5, 1, 1], cells: [1, 2, 2] };
    const round = lumpy(3, 0);
    const [cut, whole] = [difference([shapeOf(round, 'body'), lid]), shapeOf(round, 'body')].map(
      (domain) => inspect({ mesh, domain }).boundary,
    );
    expect(whole.body).toBeCloseTo(measuresOf(round)[1] / 2, 2);
    expect(cut.lid).toBeCloseTo(whole.xmax / 2, 2);
    expect(cut.body + cut.lid + cut.xmax).toBeCloseTo(cut.all, 12);
  });

  it('combine with a curved shape', () => {
    const mesh = unitMesh('cubes', 5, 5, 5);
    const shapes = [shapeOf(lumpy(2, 0.05)), ball({ center: [0.7, 0.5, 0.5], radius: 0.25 })];
    const [either, both] = [union, intersection].map(
      (join) => inspect({ mesh, domain: join(shapes) }).volume,
    );
    expect(either + both).toBeCloseTo(
      measuresOf(lumpy(2, 0.05))[0] + (4 * Math.PI * 0.25 ** 3) / 3,
      7,
    );
  });

  it('pass the patch test as they turn', async () => {
    const { errors } = await solve({
      mesh: { min: [0, 0, 0], max: [1, 1, 1], cells: [7, 7, 7] },
      time: { end: 0.05, slabs: 1 },
      domain: {
        move: {
          shape: { stl: { file: Buffer.from(asciiStl(lumpy(3, 0.03))) } },
          rotate: { angle: 't', axis: [1, 2, 3], about: [0.5, 0.5, 0.5] },
        },
      },
      equation: { diffusion: 1 },
      exact: '(1 + x - 2*y + 3*z)*(1 + t)',
      boundary: [{ on: 'all', dirichlet: 'exact' }],
    }).result();
    expect(errors.l2Final).toBeLessThan(1e-9);
  });
});
