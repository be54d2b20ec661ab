import fc from 'fast-check';
import { expect, test } from 'vitest';
import { autoSolver, gmresSolver } from '@slabwise/solvers';
import {
  fill,
  fillDiffusion,
  gridSystem,
  randomSource,
  randomVector,
  relativeError,
  times,
} from './systems.js';

const refuseWarnings = (_, message) => expect.fail(message);
const solver = gmresSolver();

function hinted(options, reaction = () => 0.01) {
  const system = gridSystem(options);
  fillDiffusion(system.matrix, reaction);
  const origin = Array.from({ length: options.dimension ?? 2 }, () => 0);
  const hints = {
    origin,
    spacing: origin.map(() => 2 / options.cells),
    stiffNodes: Int32Array.of(0, 1, 2),
  };
  return { ...system, multigridHints: () => hints };
}

function solve(method, system, rightHandSide, guess, warn = refuseWarnings) {
  const prepared = method.prepare(system, warn);
  try {
    return prepared.solve(rightHandSide, guess);
  } finally {
    prepared.release();
  }
}

const withCode = (code) => expect.objectContaining({ code });

test('it solves in any units, and repeats its answer exactly', () => {
  const sizes = fc.record({
    dimension: fc.constantFrom(2, 3),
    blockSize: fc.integer({ min: 1, max: 5 }),
  });
  fc.assert(
    fc.property(sizes, fc.integer({ min: -200, max: 200 }), (options, exponent) => {
      const system = hinted({ ...options, cells: options.dimension === 2 ? 23 : 7 });
      const exact = randomVector(system.matrix).map((entry) => entry * 10 ** exponent);
      const data = times(system.matrix, exact);
      const { solution, iterations } = solve(solver, system, data);
      expect(relativeError(solution, exact)).toBeLessThan(1e-7);
      const misses = times(system.matrix, solution).map((entry, k) => entry - data[k]);
      expect(Math.hypot(...misses)).toBeLessThanOrEqual(1e-10 * Math.hypot(...data));
      expect(iterations).toBeLessThan(20);
      expect(relativeError(solve(gmresSolver(), system, data).solution, solution)).toBe(0);
    }),
    { numRuns: 12 },
  );
});

test('a good guess saves iterations, and a bad one does no harm', () => {
  const system = hinted({ cells: 30 });
  const exact = randomVector(system.matrix);
  const data = times(system.matrix, exact);
  const from = (factor) =>
    solve(
      gmresSolver({ tolerance: 1e-10 }),
      system,
      data,
      exact.map((entry) => entry * factor),
    );
  expect(from(1).iterations).toBe(0);
  expect(from(1.00001).iterations).toBeLessThan(from(0).iterations);
  for (const factor of [0, 1e-30, -5, 1e30, NaN]) {
    expect(relativeError(from(factor).solution, exact)).toBeLessThan(1e-8);
  }
  expect(
    solve(
      solver,
      system,
      data.map(() => 0),
      exact,
    ).solution.some(Boolean),
  ).toBe(false);
  expect(() => solve(solver, system, data, exact.subarray(1))).toThrow(/entries/);
});

test('only a distant guess eases the default tolerance, and never one that is given', () => {
  const system = hinted({ cells: 30 });
  const exact = randomVector(system.matrix);
  const data = times(system.matrix, exact);
  const residual = (method, factor) => {
    const guess = exact.map((entry) => entry * factor);
    const { solution } = solve(method, system, data, guess);
    return (
      Math.hypot(...times(system.matrix, solution).map((entry, k) => entry - data[k])) /
      Math.hypot(...data)
    );
  };
  expect(residual(solver, 1.1)).toBeLessThanOrEqual(1e-8);
  expect(residual(solver, 1.1)).toBeGreaterThan(1e-10);
  expect(residual(solver, 1.00001)).toBeLessThanOrEqual(1e-10);
  expect(residual(gmresSolver({ tolerance: 1e-10 }), 1.1)).toBeLessThanOrEqual(1e-10);
});

test("it stops at the mesh's resolution, unless the guess has gaps or a tolerance is given", () => {
  const plain = hinted({ cells: 30, blockSize: 2 });
  const exact = randomVector(plain.matrix);
  const data = times(plain.matrix, exact);
  const distant = exact.map((entry) => 1.1 * entry);
  const errorAt = (resolution, method = solver, guess = distant) => {
    const multigridHints = () => ({ ...plain.multigridHints(), resolution });
    const { solution } = solve(method, { ...plain, multigridHints }, data, guess);
    return Math.hypot(...solution.map((entry, k) => entry - exact[k])) / Math.hypot(...exact);
  };
  for (const resolution of [1e-3, 1e-5]) {
    expect(errorAt(resolution)).toBeLessThan(resolution);
    expect(errorAt(resolution)).toBeGreaterThan(resolution / 1000);
  }
  expect(errorAt(1e-3, solver, distant.with(99, 0))).toBeLessThan(1e-7);
  expect(errorAt(1e-3, gmresSolver({ tolerance: 1e-10 }))).toBeLessThan(1e-8);
});

test('it converges where single precision cannot see a weak reaction', () => {
  const system = hinted({ cells: 30, blockSize: 2 }, () => 1e-8);
  const exact = randomVector(system.matrix).map((entry) => 1 + 1e-7 * entry);
  const method = gmresSolver({ tolerance: 1e-7 });
  const { solution, iterations } = solve(method, system, times(system.matrix, exact));
  expect(iterations).toBeLessThan(20);
  expect(relativeError(solution, exact)).toBeLessThan(1e-6);
});

test('a few huge rows do not hide the others', () => {
  const system = hinted({ cells: 30 }, (row) => (row < 3 ? 1e9 : 0.01));
  const exact = randomVector(system.matrix);
  const { solution } = solve(solver, system, times(system.matrix, exact));
  expect(relativeError(solution, exact)).toBeLessThan(1e-7);
});

test.each([
  [/stalled|diverged/, (system) => fill(system.matrix, randomSource(3))],
  [/singular block/, (system) => (system.matrix.values[0] = 0)],
  [/single scalar field/, (system) => delete system.multigridHints],
])('it falls back to the LU and says %s', (words, spoil) => {
  const system = hinted({ cells: 30 });
  spoil(system);
  const exact = randomVector(system.matrix);
  const warnings = [];
  const warn = (_, message) => warnings.push(message);
  const { solution } = solve(solver, system, times(system.matrix, exact), undefined, warn);
  expect(relativeError(solution, exact)).toBeLessThan(1e-8);
  expect(warnings).toEqual([expect.stringMatching(words)]);
});

test('a part that floats is singular, even with compatible data', () => {
  const options = { cells: 30, inside: ([x]) => Math.abs(x - 0.5) > 0.1 };
  const system = hinted(options, (row) => (row === 0 ? 1 : 0));
  const data = times(system.matrix, randomVector(system.matrix));
  expect(() => solve(solver, system, data)).toThrow(withCode('singular'));
});

test('a NaN is an error', () => {
  const system = hinted({ cells: 30 });
  const data = randomVector(system.matrix);
  expect(() => solve(solver, system, data.with(7, NaN))).toThrow(withCode('not-finite'));
  system.matrix.values[4000] = NaN;
  expect(() => solve(solver, system, data)).toThrow(withCode('not-finite'));
});

test('auto iterates only on large systems with hints', () => {
  const iterations = (system) =>
    solve(autoSolver(), system, randomVector(system.matrix)).iterations;
  const large = hinted({ dimension: 3, cells: 11, blockSize: 2 });
  expect(iterations(large)).toBeGreaterThan(0);
  expect(iterations({ ...large, multigridHints: undefined })).toBe(0);
  expect(iterations(hinted({ cells: 30 }))).toBe(0);
});
