import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { createRegistry } from '@slabwise/core';
import { directSolver, solversPlugin } from '@slabwise/solvers';
import { factorise } from '../src/direct/factorise.js';
import {
  fill,
  fillDiffusion,
  forEachEntry,
  fromGroups,
  gridSystem,
  largest,
  randomSource,
  randomVector,
  relativeError,
  times,
} from './systems.js';

function solve(system, rightHandSide, options, warn = () => expect.unreachable()) {
  return directSolver(options).prepare(system, warn).solve(rightHandSide).solution;
}

function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.unreachable();
}

/** Gaussian elimination with partial pivoting. */
function denseSolve(matrix, rightHandSide, transposed) {
  const size = rightHandSide.length;
  const rows = Array.from(rightHandSide, (value) => new Float64Array(size + 1).fill(value, size));
  forEachEntry(
    matrix,
    (i, j, at) => (rows[transposed ? j : i][transposed ? i : j] = matrix.values[at]),
  );
  for (let p = 0; p < size; p++) {
    for (let i = p + 1; i < size; i++) {
      if (Math.abs(rows[i][p]) > Math.abs(rows[p][p])) [rows[i], rows[p]] = [rows[p], rows[i]];
    }
    for (let i = p + 1; i < size; i++) {
      const multiplier = rows[i][p] / rows[p][p];
      for (let j = p; multiplier && j <= size; j++) rows[i][j] -= multiplier * rows[p][j];
    }
  }
  const x = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) {
    x[i] = x.reduce((rest, known, j) => rest - rows[i][j] * known, rows[i][size]) / rows[i][i];
  }
  return x;
}

const randomSystems = fc
  .record({
    nodeCount: fc.integer({ min: 1, max: 70 }),
    blockSize: fc.integer({ min: 1, max: 5 }),
    groupCount: fc.nat(70),
    span: fc.integer({ min: 2, max: 30 }),
    diagonal: fc.constantFrom(1, 1e-3, 1e-5),
    dimension: fc.nat(3),
    seed: fc.nat(),
  })
  .map(({ nodeCount, blockSize, groupCount, span, diagonal, dimension, seed }) => {
    const random = randomSource(seed);
    const below = (count) => Math.floor(((random() + 1) / 2) * count);
    const groups = Array.from({ length: groupCount }, () => {
      const start = below(nodeCount);
      return Array.from({ length: 2 + below(3) }, () => (start + below(span)) % nodeCount);
    });
    const matrix = fromGroups(nodeCount, blockSize, groups);
    // Weak diagonal blocks force pivots off the diagonal, and out of their front.
    const nodeOf = (index) => Math.floor(index / blockSize);
    fill(matrix, (row, column) => random() * (nodeOf(row) === nodeOf(column) ? diagonal : 1));
    const coordinate = (_, i) => Math.round(i / dimension + 3 * random());
    const positions = dimension
      ? Float64Array.from({ length: nodeCount * dimension }, coordinate)
      : undefined;
    return { matrix, positions };
  });

test('the LU agrees with a dense solve, and so does its transpose', () => {
  const arenas = [];
  fc.assert(
    fc.property(randomSystems, (system) => {
      const b = randomVector(system.matrix);
      const factors = factorise(system, arenas);
      const [x, y] = [factors.solve(b), factors.solveTransposed(b)];
      factors.release();
      const [denseX, denseY] = [false, true].map((flip) => denseSolve(system.matrix, b, flip));
      // The entries of A and b are near 1, so the solutions' size estimates the condition number.
      const tolerance = 1e-9 * Math.max(1, largest(denseX), largest(denseY));
      fc.pre(tolerance < 1e-2);
      expect(relativeError(x, denseX)).toBeLessThan(tolerance);
      expect(relativeError(y, denseY)).toBeLessThan(tolerance);
    }),
    { numRuns: 300 },
  );
});

test.each([
  { cells: 30, order: 1, blockSize: 1 },
  { cells: 24, order: 2, blockSize: 3 },
  { cells: 6, order: 5, blockSize: 6 },
  { cells: 5, order: 2, blockSize: 2, dimension: 3 },
])('the factors need no refinement on %o', (grid) => {
  const { matrix, positions } = gridSystem(grid);
  fillDiffusion(matrix, () => 0.1);
  const x = randomVector(matrix);
  for (const system of [{ matrix, positions }, { matrix }]) {
    expect(relativeError(factorise(system).solve(times(matrix, x)), x)).toBeLessThan(1e-11);
  }
});

test('a matrix with no diagonal blocks, whose pivots are delayed far up the tree, is solved', () => {
  const { matrix, positions } = gridSystem({ cells: 19, blockSize: 3 });
  const random = randomSource(3);
  // Each node's one strong coupling is to a neighbour, which is often in another front.
  const partners = new Int32Array(matrix.nodeCount).fill(-1);
  forEachEntry(matrix, (row, column) => {
    const [i, j] = [Math.floor(row / 3), Math.floor(column / 3)];
    if (i !== j && partners[i] < 0 && partners[j] < 0) [partners[i], partners[j]] = [j, i];
  });
  fill(matrix, (row, column) => {
    const [i, j] = [Math.floor(row / 3), Math.floor(column / 3)];
    return i === j ? 0 : random() * (partners[i] === j ? 1 : 1e-7);
  });
  const x = randomVector(matrix);
  const found = factorise({ matrix, positions }).solve(times(matrix, x));
  expect(relativeError(found, x)).toBeLessThan(1e-6);
});

test('a saddle point with a zero pressure block is solved', () => {
  const system = gridSystem({ cells: 20, order: 2, blockSize: 2 });
  const { matrix, positions } = system;
  const isPressure = (index) =>
    [0, 1].every((k) => Math.round(positions[(index & ~1) + k] * 40) % 2 === 0);
  const random = randomSource(5);
  fillDiffusion(matrix, () => 0.1);
  fill(matrix, (row, column, at) => {
    if (isPressure(row) && isPressure(column)) return 0;
    return isPressure(row) || isPressure(column) ? 1e-4 * random() : matrix.values[at];
  });
  const x = randomVector(matrix);
  const b = times(matrix, x);
  expect(relativeError(times(matrix, factorise(system).solve(b)), b)).toBeLessThan(1e-11);
  expect(relativeError(solve(system, b, { tolerance: 1e-15 }), x)).toBeLessThan(1e-8);
});

test('basis functions of any size leave each unknown accurate', () => {
  const system = gridSystem({ cells: 10, order: 2, blockSize: 2 });
  const { matrix } = system;
  fillDiffusion(matrix, () => 0.1);
  const x = randomVector(matrix);
  const b = times(matrix, x);
  const exponents = randomVector(matrix, randomSource(9));
  const size = (index) => 10 ** (8 * exponents[index >> 1]);
  fill(matrix, (row, column, at) => size(row) * matrix.values[at] * size(column));
  const found = solve(
    system,
    b.map((value, row) => size(row) * value),
  );
  expect(
    relativeError(
      found.map((value, i) => size(i) * value),
      x,
    ),
  ).toBeLessThan(1e-11);
});

test.each([0, 1e-200, 1e-9, 1e200])('a right-hand side of size %d is solved', (size) => {
  const system = gridSystem({ cells: 8 });
  fillDiffusion(system.matrix, () => 1);
  const x = randomVector(system.matrix).map((value) => size * value);
  const found = solve(system, times(system.matrix, x));
  expect(largest(found.map((value, i) => value - x[i]))).toBeLessThanOrEqual(1e-13 * size);
});

test('a system with no unknowns has an empty solution', () => {
  expect(solve({ matrix: fromGroups(0, 2, []) }, new Float64Array(0))).toHaveLength(0);
});

describe('near singularity', () => {
  test.each([0, 1])('a part that nothing anchors is named, with data of size %d', (size) => {
    const inside = ([x]) => Math.abs(x - 0.7) > 0.05;
    const system = gridSystem({ cells: 20, order: 2, blockSize: 2, inside });
    fillDiffusion(system.matrix, (row) => (system.positions[row & ~1] < 0.7 ? 1 : 0));
    const error = failure(() => solve(system, randomVector(system.matrix).fill(size)));
    expect(error).toMatchObject({ kind: 'computation', code: 'singular' });
    expect(error.message).toMatch(/Dirichlet.*stabilisation/);
    expect(error.point[0]).toBeGreaterThan(0.7);
  });

  test('a zero row is located', () => {
    const system = gridSystem({ cells: 8, blockSize: 2 });
    fillDiffusion(system.matrix, () => 1);
    fill(system.matrix, (row, _, at) => (row === 41 ? 0 : system.matrix.values[at]));
    expect(failure(() => factorise(system))).toMatchObject({
      code: 'singular',
      point: [...system.positions.subarray(40, 42)],
    });
  });

  test('a local near-dependence is solved, unless the data excite it', () => {
    const system = gridSystem({ cells: 8, blockSize: 2 });
    const { matrix } = system;
    fillDiffusion(matrix, () => 1);
    // As on a sliver, the first node's two basis functions are equal to round-off.
    const copy = (row, column, at) => at - (row === 1 ? 2 : 0) - (column === 1 ? 1 : 0);
    fill(matrix, (row, column, at) => matrix.values[copy(row, column, at)]);
    matrix.values[3] *= 1 + 1e-14;
    const x = randomVector(matrix);
    expect(relativeError(solve(system, times(matrix, x)).slice(2), x.slice(2))).toBeLessThan(1e-10);
    matrix.values[3] = matrix.values[0] * (1 + 1e-15);
    expect(failure(() => solve(system, x)).code).toBe('singular');
  });

  test('a residual at the round-off floor passes, with a warning if it is large', () => {
    const system = gridSystem({ cells: 12 });
    const ones = randomVector(system.matrix).fill(1);
    fillDiffusion(system.matrix, () => 1e-10);
    const warn = vi.fn();
    expect(
      relativeError(
        solve(system, ones, {}, warn),
        ones.map(() => 1e10),
      ),
    ).toBeLessThan(1e-4);
    expect(warn).toHaveBeenCalledWith('ill-conditioned', expect.stringContaining('residual'));
    fillDiffusion(system.matrix, () => 1);
    expect(relativeError(solve(system, ones, { tolerance: 1e-30 }), ones)).toBeLessThan(1e-14);
  });
});

test('refinement mends factors that are a little wrong, and the check catches worse', () => {
  const system = gridSystem({ cells: 8 });
  const { matrix } = system;
  fillDiffusion(matrix, () => 1);
  const prepared = directSolver().prepare(system, () => expect.unreachable());
  const x = randomVector(matrix);
  fillDiffusion(matrix, () => 1.01);
  expect(relativeError(prepared.solve(times(matrix, x)).solution, x)).toBeLessThan(1e-9);
  fillDiffusion(matrix, (row) => (row ? 1 : 100));
  expect(() => prepared.solve(times(matrix, x))).toThrow(/residual stays/);
});

test('numbers that are not finite are located', () => {
  const system = gridSystem({ cells: 4 });
  fillDiffusion(system.matrix, () => 1);
  const b = randomVector(system.matrix);
  const expected = { code: 'not-finite', point: [0.25, 0] };
  expect(failure(() => solve(system, b.with(1, Infinity)))).toMatchObject(expected);
  system.matrix.values[system.matrix.starts[1]] = NaN;
  expect(failure(() => solve(system, b))).toMatchObject(expected);
});

test('live factorisations are independent, and released memory is reused', () => {
  const arenas = [];
  const systems = [9, 14].map((cells) => gridSystem({ cells, order: 2, blockSize: 2 }));
  systems.forEach(({ matrix }) => fillDiffusion(matrix, () => 1));
  const lengths = [];
  for (let round = 0; round < 6; round++) {
    const live = systems.map((system) => factorise(system, arenas));
    systems.forEach(({ matrix }, i) => {
      const x = randomVector(matrix);
      expect(relativeError(live[i].solve(times(matrix, x)), x)).toBeLessThan(1e-12);
      live[i].release();
      live[i].release();
      expect(() => live[i].solve(x)).toThrow(/released/);
    });
    expect(arenas).toHaveLength(2);
    lengths.push(arenas[0].arena.values.length + arenas[1].arena.values.length);
  }
  expect(lengths[5]).toBe(lengths[1]);
});

test('a kept ordering gives what a new one does, whatever came before', () => {
  const idle = [];
  for (const [seed, cells] of [6, 6, 7, 6, 6].entries()) {
    const system = gridSystem({ cells, order: 2 });
    fill(system.matrix, randomSource(2 * seed + 2));
    const b = randomVector(system.matrix);
    const factors = factorise(system, idle);
    expect(factors.solve(b)).toEqual(factorise(system).solve(b));
    factors.release();
  }
});

test('the plugin offers the solver, and refuses a senseless tolerance', () => {
  const registry = createRegistry([solversPlugin]);
  expect(registry.names('solvers')).toEqual(['auto', 'direct', 'gmres', 'smears']);
  const error = failure(() => registry.find('solvers', 'direct').create({ tolerance: 0 }));
  expect(error).toMatchObject({ kind: 'input', path: ['tolerance'] });
});
