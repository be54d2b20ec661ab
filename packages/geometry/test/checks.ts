// The inner loops use `assert`, since `expect` would take longer than what it checks.
import assert from 'node:assert/strict';
import type { Region, Shape, Surface } from '@slabwise/core';
import fc from 'fast-check';
import { expect } from 'vitest';
import { holds } from '../src/region.js';

export const real = (min: number, max: number) =>
  fc.integer({ min: 0, max: 999_983 }).map((n) => min + ((max - min) * n) / 999_983);
export const vector = (dimension: number, min = -1, max = 1) =>
  fc.array(real(min, max), { minLength: dimension, maxLength: dimension });

export interface Probe {
  lower: number[];
  upper: number[];
  points: number[][];
}

/** A box of any size up to `largest`, with points in it. */
export const probe = (dimension: number, largest = 2): fc.Arbitrary<Probe> =>
  fc
    .tuple(
      vector(dimension),
      vector(dimension, 0.1, 0.5),
      fc.constantFrom(1, 0.3, 0.05),
      fc.array(vector(dimension, 0.001, 0.998), { minLength: 12, maxLength: 12 }),
    )
    .map(([centre, half, size, shares]) => {
      const lower = centre.map((c, k) => c - half[k] * size * largest);
      const upper = centre.map((c, k) => c + half[k] * size * largest);
      const points = shares.map((share) =>
        lower.map((from, k) => from + share[k] * (upper[k] - from)),
      );
      return { lower, upper, points };
    });

export function surfacesOf(region: Region): Surface[] {
  if (typeof region === 'boolean') return [];
  if (region.kind === 'below') return [region.surface];
  return 'region' in region
    ? surfacesOf(region.region)
    : [...new Set(region.regions.flatMap(surfacesOf))];
}

/** `level` is negative inside. Points where it is nearly 0 are passed over. */
export function expectMembership(
  region: Region,
  points: number[][],
  level: (point: number[]) => number,
) {
  for (const point of points) {
    if (Math.abs(level(point)) > 1e-9) assert.equal(holds(region, point), level(point) < 0);
  }
}

/** Each surface's bounds, gradient and plane agree with its values. */
export function expectSoundSurfaces(region: Region, { lower, upper, points }: Probe) {
  const bounds = new Float64Array(2 + 2 * lower.length);
  const gradient = new Float64Array(lower.length);
  for (const surface of surfacesOf(region)) {
    surface.bounds(lower, upper, bounds);
    for (const point of points.slice(0, 3)) {
      surface.gradient(point, gradient);
      [surface.value(point), ...gradient].forEach((value, k) => {
        assert(value >= bounds[2 * k] - 1e-9 && value <= bounds[2 * k + 1] + 1e-9, 'out of bounds');
      });
      const shifted = (step: number) => surface.value(point.map((c, k) => c + step * (k + 1)));
      const slope = gradient.reduce((total, component, k) => total + component * (k + 1), 0);
      const estimate = (shifted(1e-7) - shifted(-1e-7)) / 2e-7;
      assert(Math.abs(estimate - slope) < 1e-4 * (1 + Math.abs(slope)), 'wrong gradient');
      if (!surface.plane) continue;
      const normal = Array.from(surface.plane.normal);
      const height = normal.reduce((total, component, k) => total + component * point[k], 0);
      assert(Math.abs(Math.hypot(...normal) - 1) < 5e-14, 'not a unit normal');
      assert(Math.abs(height - surface.plane.offset - surface.value(point)) < 5e-13, 'wrong plane');
    }
  }
}

/** Compares rates with differences in time, in a box so large that no surface drops out. */
export function expectRates(shape: Shape, time: number, point: number[]) {
  const [before, now, after] = [-1e-6, 0, 1e-6].map((step) =>
    surfacesOf(
      shape.at(time + step).localise(
        point.map(() => -50),
        point.map(() => 50),
      ),
    ),
  );
  expect(now.length).toBeGreaterThan(0);
  now.forEach((surface, k) => {
    expect(surface.rate(point)).toBeCloseTo(
      (after[k].value(point) - before[k].value(point)) / 2e-6,
      5,
    );
  });
}
