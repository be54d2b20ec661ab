import fc from 'fast-check';
import { expect, test } from 'vitest';
import { autoSolver, gmresSolver } from '@slabwise/solvers';
import { MultigridArena } from '@slabwise/sparse';
import { coarseSpace } from '../src/multigrid/coarse-space.js';
import { interpolate } from '../src/multigrid/interpolation.js';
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

test('a coarse space holds the linear functions, and none of its functions spans a gap', () => {
  const { matrix, positions } = gridSystem({
    cells: 16,
    inside: ([x]) => Math.abs(x - 0.53) > 0.03,
  });
  const widths = fc.array(fc.double({ min: 0.1, max: 0.6, noNaN: true }), {
    minLength: 2,
    maxLength: 2,
  });
  const check = (origin, spacing) => {
    const space = coarseSpace(matrix, interpolate({ origin, spacing }, positions), 2);
    const { starts, columns, weights } = space.prolongation;
    const interpolated = positions.map((_, at) => {
      const [first, end] = starts.subarray(at >> 1);
      return columns
        .slice(first, end)
        .reduce(
          (sum, vertex, k) => sum + weights[first + k] * space.positions[2 * vertex + (at & 1)],
          0,
        );
    });
    expect(relativeError(interpolated, positions)).toBeLessThan(1e-6);
    const { restriction } = space;
    const sideCounts = restriction.starts.subarray(1).map((end, vertex) => {
      const support = restriction.columns.subarray(restriction.starts[vertex], end);
      return new Set(Array.from(support, (node) => positions[2 * node] > 0.53)).size;
    });
    expect(new Set(sideCounts)).toEqual(new Set([1]));
  };
  fc.assert(fc.property(widths, widths, check), { numRuns: 30 });
});

test('a Galerkin product is right where rows repeat, and where they stop repeating', () => {
  const check = (order, blockSize, odd) => {
    const { matrix, positions } = hinted({
      cells: 16,
      order,
      blockSize,
      inside: ([x, y]) => Math.hypot(x - 0.4, y - 0.6) > 0.15,
    });
    const area = blockSize ** 2;
    // Alike wherever the row's length is, but for one entry.
    for (let node = 0; node < matrix.nodeCount; node++) {
      const row = matrix.values.subarray(
        matrix.starts[node] * area,
        matrix.starts[node + 1] * area,
      );
      row.forEach((_, k) => (row[k] = Math.sin(k + 1)));
    }
    matrix.values[odd % matrix.values.length] += 1;
    const grid = { origin: [0, 0], spacing: [1 / 8, 1 / 8] };
    const space = coarseSpace(matrix, interpolate(grid, positions), 2);
    const arena = new MultigridArena();
    const [down, up] = [space.restriction, space.prolongation].map((transfer) =>
      arena.storeTransfer(transfer),
    );
    const fine = arena.storeMatrix(matrix);
    const coarse = arena.galerkinProduct(down, fine, up);
    const x = arena.storeNumbers(randomVector(coarse));
    const [a, b, c] = [0, 1, 2].map(() => arena.allocate(matrix.nodeCount * blockSize));
    arena.applyTransfer(up, blockSize, x, a);
    arena.multiply(fine, a, b);
    arena.applyTransfer(down, blockSize, b, a);
    arena.multiply(coarse, x, c);
    const read = (offset) => arena.values.slice(offset, offset + coarse.nodeCount * blockSize);
    expect(relativeError(read(c), read(a))).toBeLessThan(1e-13);
  };
  const sizes = [fc.constantFrom(1, 2), fc.integer({ min: 1, max: 5 }), fc.nat()];
  fc.assert(fc.property(...sizes, check), { numRuns: 20 });
});
