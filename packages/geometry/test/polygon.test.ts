import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { polygon } from '../src/index.js';
import { expectMembership, expectRates, probe, real, surfacesOf } from './checks.js';

/** Negative inside, by the winding angle, and 0 on the boundary. */
function winding(points: number[][], [x, y]: number[]) {
  let total = 0;
  for (const [i, a] of points.entries()) {
    const b = points[(i + 1) % points.length];
    const cross = (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
    const along = (a[0] - x) * (b[0] - x) + (a[1] - y) * (b[1] - y);
    if (Math.abs(cross) < 1e-13 && along <= 0) return 0;
    total += Math.atan2(cross, along);
  }
  return Math.PI - Math.abs(total);
}

const around = (radii: number[]) =>
  radii.map((r, i) =>
    [Math.cos, Math.sin].map((wave) => r * wave((2 * Math.PI * i) / radii.length)),
  );
const star = fc.array(real(0.2, 1.2), { minLength: 3, maxLength: 150, size: 'max' }).map(around);
/** Columns on a lattice: many edges are collinear, and many points repeat. */
const skyline = fc
  .array(fc.integer({ min: -3, max: 4 }), { minLength: 1, maxLength: 64, size: 'max' })
  .map((heights) => [
    [-1, -1],
    ...heights.flatMap((height, i) => [i, i + 1].map((k) => [k / 32 - 1, height / 4])),
    [heights.length / 32 - 1, -1],
    [-1, -1],
  ]);

describe('polygons', () => {
  it('agree with the winding number, in either orientation', () => {
    fc.assert(
      fc.property(
        fc.oneof(star, skyline),
        fc.boolean(),
        fc.boolean(),
        probe(2),
        (given, reverse, snap, where) => {
          const points = reverse ? given.toReversed() : given;
          const lower = snap ? where.lower.map((c) => Math.floor(4 * c) / 4) : where.lower;
          const upper = snap ? where.upper.map((c) => Math.ceil(4 * c) / 4) : where.upper;
          const region = polygon({ points }).at(0).localise(lower, upper);
          expectMembership(region, where.points, (point) => winding(points, point));
        },
      ),
      { numRuns: 600 },
    );
  });

  it('with thousands of points localise to the few edges in the box', () => {
    const solid = polygon({ points: around(Array(5000).fill(1)) }).at(0);
    expect(surfacesOf(solid.localise([0.99, -0.002], [1.01, 0.002]))).toHaveLength(4);
    expect(solid.localise([-0.7, -0.7], [0.7, 0.7])).toBe(true);
    const points = around(Array.from({ length: 200 }, (_, i) => 0.9999 + (i % 2) * 0.0002));
    expectMembership(solid.localise([-2, -2], [2, 2]), points, (point) => Math.hypot(...point) - 1);
  });

  it('have moving edges', () => {
    const points = [
      [0, 't'],
      ['2 + t^2', 0],
      [2, 2],
      ['1 - t', 0.9],
      [0, '2 + sin(t)'],
    ];
    expectRates(polygon({ points }), 0.3, [0.4, 0.7]);
  });

  it('must not cross themselves', () => {
    expect(() =>
      polygon({
        points: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      }),
    ).toThrow(/crosses.*points\[0\].*points\[2\]/);
    const folding = polygon({
      points: [
        [0, 0],
        [2, 0],
        [2, 1],
        [1, '1 - t'],
        [0, 1],
      ],
    });
    expect(surfacesOf(folding.at(0.5).localise([-1, -1], [3, 3]))).toHaveLength(5);
    expect(() => folding.at(1.5)).toThrow(/t = 1.5.*crosses/);
    expect(() =>
      polygon({
        points: [
          [0, 0],
          [1, 1],
        ],
      }),
    ).toThrow(/3 or more/);
  });
});
