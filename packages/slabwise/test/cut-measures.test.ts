import { describe, expect, test } from 'vitest';
import {
  ball,
  box,
  complement,
  difference,
  halfspace,
  intersection,
  levelSet,
  move,
  polygon,
  union,
} from '@slabwise/geometry';
import { measureDomain } from '@slabwise/quadrature';
import { cutOf, MESHES, unitMesh } from './cut-support.js';

const { PI, SQRT2, acos, asin, sqrt } = Math;
const disc = (center, radius, name?) => ball({ center, radius, name });
const block = (min, max, name?) => box({ min, max, name });
const below = (formula) => levelSet({ function: formula });
const circle = '(x - 0.5)^2 + (y - 0.5)^2 - 0.09';
const slot = sqrt(0.09 - 0.0025);
const spun = (shape, axis?) =>
  move({ shape, rotate: { angle: 0.7, axis, about: axis ? [0.5, 0.5, 0.5] : [0.5, 0.5] } });

// prettier-ignore
const FLAT = [
  ['the whole mesh', [7, 5], undefined, 1, 4],
  ['a box on the walls', [8, 8], block([0, 0], [1, 1]), 1, 4],
  ['a disc around the mesh', [4, 4], disc([0.5, 0.5], 2), 1, 4],
  ['a box on grid lines', [10, 10], block([0.1, 0.3], [0.7, 0.9]), 0.36, 2.4],
  ['corners within cells', [3, 3], block([0.15, 0.05], [0.95, 0.85]), 0.64, 3.2],
  ['boxes that share a side', [11, 11], union([block([0.1, 0.1], [0.3, 0.9]), block([0.1, 0.4], [0.9, 0.7])]), 0.34, 3.2],
  ['boxes that abut', [4, 4], union([block([0.1, 0.1], [0.4, 0.5]), block([0.4, 0.1], [0.8, 0.5]), block([0.1, 0.5], [0.8, 0.6])]), 0.35, 2.4],
  ['a box less itself', [4, 4], difference([block([0.1, 0.25], [0.6, 0.7]), block([0.1, 0.25], [0.6, 0.7])]), 0, 0],
  ['a level set on a grid line', [6, 6], below('x - 0.5'), 0.5, 3],
  ['a level set through nodes', [6, 6], below('x + y - 1'), 0.5, 2 + SQRT2],
  ['a nonlinear level set on a grid line', [6, 6], below('(x - 0.5)*(1 + y^2)'), 0.5, 3],
  ['a nonlinear level set on a wall', [3, 3], below('(exp(x) - e)*(1 + y)'), 1, 4],
  ['a nonlinear level set on a diagonal', [4, 4], below('exp(x) - exp(y)'), 0.5, 2 + SQRT2],
  ['a nonlinear level set that abuts a box', [3, 3], union([below('x^2 - 0.16'), block([0.4, 0], [0.6, 1])]), 0.6, 3.2],
  ['two sheets in a cell, one on its face', [4, 4], below('(x - 0.5)*(x - 0.52)'), 0.02, 2.04],
  ['a polygon with a notch', [5, 5], polygon({ points: [[0.1, 0.1], [0.9, 0.1], [0.9, 0.9], [0.5, 0.6], [0.1, 0.9]] }), 0.52, 3.4],
  ['a turned cuboid', [3, 3, 3], spun(block([0.3, 0.25, 0.35], [0.7, 0.75, 0.65]), [1, 2, 3]), 0.06, 0.94],
  ['a bracket on grid planes', [4, 4, 4], union([block([0.25, 0.25, 0.25], [0.5, 0.75, 0.75]), block([0.25, 0.25, 0.25], [0.75, 0.5, 0.75])]), 0.09375, 1.375],
  ['a plane through nodes', [3, 3, 3], halfspace({ point: [1, 0, 0], normal: [1, 1, 1] }), 1 / 6, 1.5 + sqrt(3) / 2],
];

// prettier-ignore
const CURVED = [
  ['a disc on long cells', [40, 8], disc([0.5, 0.5], 0.41), PI * 0.41 ** 2, 0.82 * PI],
  ['a disc that touches grid lines at nodes', [20, 20], disc([0.5, 0.5], 0.25), PI / 16, PI / 2],
  ['a disc that touches grid lines between nodes', [5, 5], disc([0.5, 0.5], 0.3), 0.09 * PI, 0.6 * PI],
  ['a hole that touches the walls', [5, 5], complement(disc([0.5, 0.5], 0.5)), 1 - PI / 4, 4 + PI],
  ['a hole within a cell', [5, 5], complement(disc([0.45, 0.47], 0.03)), 1 - 0.0009 * PI, 4 + 0.06 * PI],
  ['a speck', [2, 2], disc([0.3, 0.1], 1e-4), 1e-8 * PI, 2e-4 * PI],
  ['a lens', [21, 21], intersection([disc([0.35, 0.5], 0.3), disc([0.65, 0.5], 0.3)]), 0.09 * ((2 * PI) / 3 - sqrt(3) / 2), 0.4 * PI],
  ['circles that cross at right angles', [7, 7], intersection([disc([0.35, 0.35], 0.3), disc([0.65, 0.65], 0.3)]), 0.09 * (PI / 2 - 1), 0.3 * PI],
  ['discs that touch', [7, 7], union([disc([0.3, 0.5], 0.2), disc([0.7, 0.5], 0.2)]), 0.08 * PI, 0.8 * PI],
  ['a thin ring', [7, 7], difference([disc([0.5, 0.5], 0.3), disc([0.5, 0.5], 0.299)]), PI * (0.09 - 0.299 ** 2), 1.198 * PI],
  ['one circle given twice', [7, 7], union([disc([0.5, 0.5], 0.3), below(circle)]), 0.09 * PI, 0.6 * PI],
  ['a disc that fills a hole', [7, 7], union([disc([0.5, 0.5], 0.3), complement(below(circle))]), 1, 4],
  ['a turned disc with a slot', [25, 25], spun(difference([disc([0.5, 0.5], 0.3), block([0.45, 0], [0.55, 0.6])])),
    0.09 * (PI - asin(1 / 6)) - 0.01 - 0.05 * slot, 0.6 * (PI - asin(1 / 6)) + 2 * slot + 0.3],
  ['a ball', [4, 4, 4], disc([0.5, 0.48, 0.53], 0.4), (4 / 3) * PI * 0.064, 0.64 * PI],
  ['a ball that touches grid planes', [5, 5, 5], disc([0.5, 0.5, 0.5], 0.3), 0.036 * PI, 0.36 * PI],
  ['balls that meet on a grid plane', [2, 3, 3], union([disc([0.35, 0.5, 0.5], 0.3), disc([0.65, 0.5, 0.5], 0.3)]), 0.06075 * PI, 0.54 * PI],
  ['balls that meet within cells', [3, 3, 3], union([disc([0.35, 0.5, 0.5], 0.3), disc([0.65, 0.5, 0.5], 0.3)]), 0.06075 * PI, 0.54 * PI],
  ['a cylinder that touches grid planes', [5, 5, 2], below(circle), 0.09 * PI, 0.78 * PI],
  ['half a ball', [4, 4, 4], intersection([disc([0.5, 0.5, 0.5], 0.4), halfspace({ point: [0.5, 0.5, 0.5], normal: [1, 2, 3] })]), (2 / 3) * PI * 0.064, 0.48 * PI],
];

function expectMeasures(cut, volume, boundary, tolerance) {
  const measures = measureDomain(cut);
  expect(Math.abs(measures.volume - volume)).toBeLessThanOrEqual(tolerance * volume);
  expect(Math.abs(measures.boundary.all - boundary)).toBeLessThanOrEqual(tolerance * boundary);
  expect(cut.fallbacks).toBe(0);
}

describe.each(Object.keys(MESHES))('on %s', (kind) => {
  test.each(FLAT)('%s is exact', (_, cells, shape, volume, boundary) =>
    expectMeasures(cutOf(unitMesh(kind, ...cells), shape, 2), volume, boundary, 1e-13),
  );

  test.each(CURVED)('%s is accurate', (_, cells, shape, volume, boundary) => {
    const [degree, tolerance] = cells.length === 2 ? [14, 1e-9] : [4, 1e-5];
    expectMeasures(cutOf(unitMesh(kind, ...cells), shape, degree), volume, boundary, tolerance);
  });

  test.each([
    [1e-9, 0],
    [1e9, 0],
    [1, 1e6],
    [1e-3, -1e3],
  ])('a unit of %d, at %d, changes nothing', (unit, start) => {
    const at = (...point) => point.map((x) => start + unit * x);
    const mesh = MESHES[kind]({ min: at(0, 0), max: at(1, 1), cells: [10, 10] });
    const shape = difference([block(at(0.1, 0), at(0.9, 0.7)), disc(at(0.5, 0.35), 0.25 * unit)]);
    expectMeasures(
      cutOf(mesh, shape, 14),
      (0.56 - PI / 16) * unit ** 2,
      (3 + PI / 2) * unit,
      start ? 1e-8 : 1e-12,
    );
  });

  test('a wall keeps its names where a disc crosses it', () => {
    const { boundary } = measureDomain(
      cutOf(unitMesh(kind, 17, 17), disc([0.1, 0.5], 0.3, 'rim'), 14),
    );
    expect(Object.keys(boundary).toSorted()).toEqual(['all', 'rim', 'walls', 'xmin']);
    expect(boundary.xmin).toBeCloseTo(2 * sqrt(0.08), 12);
    expect(boundary.rim).toBeCloseTo(0.6 * (PI - acos(1 / 3)), 12);
  });

  test('a shared side has the name of each shape that reaches it', () => {
    const shape = union([block([0, 0.1], [0.55, 0.5], 'a'), block([0.3, 0.1], [0.9, 0.5], 'b')]);
    const { boundary } = measureDomain(cutOf(unitMesh(kind, 4, 4), shape, 2));
    const expected = { all: 2.6, a: 1.5, b: 1.6, walls: 0.4, xmin: 0.4 };
    expect(Object.keys(boundary)).toHaveLength(5);
    for (const [name, length] of Object.entries(expected))
      expect(boundary[name]).toBeCloseTo(length, 13);
  });

  test('cells that the boundary only touches are whole or absent', () => {
    const { cells } = measureDomain(
      cutOf(unitMesh(kind, 4, 4), block([0.25, 0.25], [0.75, 0.5]), 2),
    );
    const perBox = kind === 'cubes' ? 1 : 2;
    expect(cells).toEqual({ interior: 2 * perBox, cut: 0, exterior: 14 * perBox });
  });
});
