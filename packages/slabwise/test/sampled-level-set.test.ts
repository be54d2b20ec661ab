import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { move, sampledLevelSet } from '@slabwise/geometry';
import { inspect, solve } from 'slabwise';
import { allParts, componentCount, cutOf, integrate, unitMesh } from './cut-support.js';

const { PI, hypot } = Math;

/** A function of (x, y, z) and t, sampled on the unit square or cube. */
function sample(f, counts, times, smoothing) {
  const positionOf = (index) =>
    counts.map((count, axis) => {
      const stride = counts.slice(0, axis).reduce((a, b) => a * b, 1);
      return (Math.floor(index / stride) % count) / (count - 1);
    });
  const length = counts.reduce((a, b) => a * b);
  const values = (times ?? [0]).map((t) =>
    Float64Array.from({ length }, (_, k) => f(positionOf(k), t)),
  );
  return sampledLevelSet({
    min: counts.map(() => 0),
    max: counts.map(() => 1),
    counts,
    times,
    values,
    smoothing,
    name: 'rim',
  });
}

function surfaceIn(region) {
  if (typeof region === 'boolean') return undefined;
  if (region.surface) return region.surface.plane ? undefined : region.surface;
  return (region.regions ?? [region.region]).reduce(
    (found, each) => found ?? surfaceIn(each),
    undefined,
  );
}

const measure = (domain, cells, at) =>
  inspect({ mesh: unitMesh('cubes', ...cells), domain }, { at });
const disc = (point, t = 0) => hypot(...point.map((x) => x - 0.49)) - 0.3 - 0.1 * Math.sin(t);

describe('a sampled level set', () => {
  it('reproduces cubics in space and time, with their derivatives', () => {
    const cubic = ([x, y, z], t) => x ** 3 * y - 2 * y ** 3 * z ** 2 + t ** 3 * z ** 3 - 0.1;
    const shape = sample(cubic, [4, 5, 9], [0, 0.1, 0.4, 0.5, 0.7, 1]);
    const share = fc.nat(1000).map((n) => n / 1000);
    const property = fc.property(share, share, share, share, (x, y, z, t) => {
      const surface = surfaceIn(shape.at(t).localise([0, 0, 0], [1, 1, 1]));
      const gradient = new Float64Array(3);
      surface.gradient([x, y, z], gradient);
      expect(surface.value([x, y, z])).toBeCloseTo(cubic([x, y, z], t), 12);
      expect(gradient[1]).toBeCloseTo(x ** 3 - 6 * y ** 2 * z ** 2, 11);
      expect(surface.rate([x, y, z])).toBeCloseTo(3 * t ** 2 * z ** 3, 11);
    });
    fc.assert(property);
  });

  it.each([2, 3])('bounds rough data in %iD, beyond the samples too', (dimension) => {
    const rough = sample((point) => Math.sin(1e3 * hypot(1, ...point)), Array(dimension).fill(6));
    const surface = surfaceIn(
      rough.at(0).localise(Array(dimension).fill(0), Array(dimension).fill(1)),
    );
    const side = fc.tuple(fc.integer({ min: -40, max: 140 }), fc.nat(12), fc.nat(4));
    const property = fc.property(
      fc.array(side, { minLength: dimension, maxLength: dimension }),
      (sides) => {
        const at = (share) =>
          sides.map(([start, size, step]) => start / 100 + share(step) * 2 ** -size);
        const [bounds, gradient] = [new Float64Array(8), new Float64Array(dimension)];
        const point = at((step) => step / 4);
        surface.bounds(
          at(() => 0),
          at(() => 1),
          bounds,
        );
        surface.gradient(point, gradient);
        return [surface.value(point), ...gradient].every(
          (x, k) => bounds[2 * k] <= x && x <= bounds[2 * k + 1],
        );
      },
    );
    fc.assert(property, { numRuns: 3000 });
  });

  it('converges at order 4 in the spacing and in the time step', () => {
    const error = (count, frames) => {
      const times = Array.from({ length: frames }, (_, k) => (3 * k) / (frames - 1));
      const t = 1.5 + 1.5 / (frames - 1);
      const found = measure(sample(disc, [count, count], times), [13, 13], t);
      expect(found.fallbacks).toBe(0);
      return Math.abs(found.volume - PI * (0.3 + 0.1 * Math.sin(t)) ** 2);
    };
    expect(
      Math.log2(error(11, 101) / error(21, 101)) + Math.log2(error(21, 101) / error(41, 101)),
    ).toBeGreaterThan(7);
    expect(Math.log2(error(81, 7) / error(81, 13))).toBeGreaterThan(3.5);
  });

  it('gives a sphere, its name and its speed', () => {
    const shape = sample(
      (point, t) => point.reduce((sum, x) => sum + (x - 0.49) ** 2, -0.09 - t),
      [9, 9, 9],
      [0, 1],
    );
    const found = measure(
      move({ shape, rotate: { angle: 1, axis: [1, 1, 0], about: [0.5, 0.5, 0.5] } }),
      [8, 8, 8],
    );
    expect(found.volume).toBeCloseTo(0.036 * PI, 8);
    expect(found.boundary.rim).toBeCloseTo(0.36 * PI, 7);
    const rules = allParts(cutOf(unitMesh('cubes', 8, 8, 8), shape, 6)).flatMap(
      (part) => part.boundaries,
    );
    const growth = rules.reduce(
      (sum, rule) => sum + integrate(rule, (_, at) => rule.speeds[at]),
      0,
    );
    expect(growth).toBeCloseTo(0.6 * PI, 5);
  });

  it('takes a black and white image, finer or coarser than the mesh', () => {
    const mask = sample((point) => Math.sign(disc(point)), [24, 24]);
    const found = [4, 45].map((cells) => measure(mask, [cells, cells]));
    for (const { volume, fallbacks } of found) {
      expect(volume).toBeCloseTo(found[0].volume, 6);
      expect(fallbacks).toBe(0);
    }
    expect(found[0].volume).toBeCloseTo(0.09 * PI, 1.7);
    expect(componentCount(cutOf(unitMesh('cubes', 5, 5), mask, 2))).toBe(1);
  });

  it('loses the steps of an image with smoothing', () => {
    const perimeter = (smoothing) =>
      measure(
        sample((point) => Math.sign(disc(point)), [40, 40], undefined, smoothing),
        [9, 9],
      ).boundary.rim;
    expect(perimeter(0) / (0.6 * PI)).toBeGreaterThan(1.05);
    expect(perimeter(1.5) / (0.6 * PI)).toBeCloseTo(1, 1.5);
  });

  it('ends half a spacing beyond its samples', () => {
    const mesh = { min: [-1, -1], max: [2, 2], cells: [7, 7] };
    expect(inspect({ mesh, domain: sample(([x]) => x - 0.5, [5, 5]) }).volume).toBeCloseTo(
      0.625 * 1.25,
      12,
    );
  });

  it('passes the patch test as it moves', async () => {
    const { errors } = await solve({
      mesh: { min: [0, 0], max: [1, 1], cells: [16, 16] },
      time: { end: 1, slabs: 4 },
      domain: sample(disc, [24, 24], [0, 0.25, 0.5, 0.75, 1]),
      equation: { diffusion: 1 },
      exact: '(1 + x - 2*y)*(1 + t)',
      boundary: [{ on: 'rim', dirichlet: 'exact' }],
    }).result();
    expect(errors.l2Final).toBeLessThan(1e-5);
  });

  it('runs its example', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    await import('../../../docs/examples/sampled-level-set.js');
    expect(log).toHaveBeenCalledTimes(8);
    log.mockRestore();
  });

  const valid = { min: [0, 0], max: [1, 1], counts: [4, 4], values: [Array(16).fill(1)] };
  it.each([
    [{ counts: [4, 3] }, /at least 4/],
    [{ max: [1, 0] }, /greater than min/],
    [{ values: [Array(15).fill(1)] }, /4 x 4 = 16 samples/],
    [{ values: [Array(16).fill(NaN)] }, /finite/],
    [{ values: Array(16).fill(1) }, /list of frames/],
    [{ values: [...valid.values, ...valid.values] }, /a time for each/],
    [{ values: [...valid.values, ...valid.values], times: [1, 1] }, /increase/],
    [{ values: [...valid.values, ...valid.values], times: [1, 2] }, /only the times from 1 to 2/],
  ])('refuses bad input: %#', (change, cause) => {
    expect(() => sampledLevelSet({ ...valid, ...change }).at(0)).toThrow(cause);
  });
});
