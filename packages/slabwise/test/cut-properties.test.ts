import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureDomain } from '@slabwise/quadrature';
import { build, scenes } from './cut-scenes.js';
import { allParts, cutOf, divergenceDefects, integrate } from './cut-support.js';

const innerBoundary = ({ boundary }) => boundary.all - (boundary.walls ?? 0);

describe.each([
  { dimension: 2, degree: 10, tolerance: 1e-5, numRuns: 15 },
  { dimension: 3, degree: 4, tolerance: 2e-3, numRuns: 1 },
])('random shapes in $dimension dimensions', ({ dimension, degree, tolerance, numRuns }) => {
  const check = (degenerate, predicate) =>
    fc.assert(
      fc.property(scenes(dimension, degenerate), (scene) => void predicate(build(scene))),
      { numRuns },
    );

  test('a shape and its complement fill the mesh, and share their boundary', () =>
    check(true, ({ mesh, shape, outside }) => {
      const [first, second] = [shape, outside].map((each) =>
        measureDomain(cutOf(mesh, each, degree)),
      );
      expect(Math.abs(first.volume + second.volume - 1)).toBeLessThan(1e-12);
      expect(Math.abs(innerBoundary(first) - innerBoundary(second))).toBeLessThan(tolerance);
    }));

  test('the divergence theorem holds on each part, with positive weights and symmetric contacts', () =>
    check(true, ({ mesh, shape }) => {
      const cut = cutOf(mesh, shape, degree);
      expect(Math.max(0, ...divergenceDefects(cut))).toBeLessThan(tolerance);
      const rules = allParts(cut).flatMap(({ rule, boundaries }) =>
        rule ? [rule, ...boundaries] : boundaries,
      );
      expect(
        rules.every(({ weights }) => weights.length && weights.every((weight) => weight > 0)),
      ).toBe(true);
      const pairs = (cell, face) =>
        cut.contacts(cell, face).map(({ part, neighbourPart }) => [part, neighbourPart]);
      for (const { cell } of allParts(cut)) {
        for (let face = 0; face < mesh.faceCount; face++) {
          const other = mesh.neighbour(cell, face);
          const mirrored = other < 0 ? [] : pairs(other, mesh.neighbourFace(cell, face));
          expect(pairs(cell, face)).toEqual(mirrored.map((pair) => pair.toReversed()));
        }
      }
    }));

  test('the volume changes at the integral of the speed', () =>
    check(false, ({ mesh, shape }) => {
      const step = 1e-5;
      const [before, after] = [-step, step].map(
        (time) => measureDomain(cutOf(mesh, shape, degree, time)).volume,
      );
      const rules = allParts(cutOf(mesh, shape, degree)).flatMap(({ boundaries }) => boundaries);
      const rate = rules.reduce(
        (sum, rule) => sum + integrate(rule, (_, at) => rule.speeds[at]),
        0,
      );
      expect(Math.abs((after - before) / (2 * step) - rate)).toBeLessThan(tolerance);
    }));
});
