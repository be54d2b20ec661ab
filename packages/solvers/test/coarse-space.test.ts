import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coarseSpace, SolverArena, StoredMatrix } from '@slabwise/sparse/internal';
import { fromGroups, gridSystem, randomVector, relativeError } from './systems.js';

const arena = new SolverArena();

function spaceOf({ matrix, positions }, grid, merging, base = 0) {
  arena.reset();
  arena.allocate(base);
  const fine = StoredMatrix.from(arena, matrix);
  return { fine, space: coarseSpace(fine, arena.storeNumbers(positions), grid, merging) };
}

function applied(operation, vector, length) {
  const out = arena.allocate(length);
  operation(arena.storeNumbers(vector), out);
  return arena.view(out, length).slice();
}

test('a coarse space holds the linear functions, and none of its functions spans a gap', () => {
  const system = gridSystem({
    cells: 16,
    blockSize: 2,
    inside: ([x]) => Math.abs(x - 0.53) > 0.03,
  });
  const { positions } = system;
  const width = fc.oneof(fc.double({ min: 0.1, max: 0.6, noNaN: true }), fc.constant(1e-3));
  const check = (origin, spacing) => {
    const { space } = spaceOf(system, { origin, spacing });
    const vertices = arena.view(space.positions, 2 * space.nodeCount).slice();
    const interpolated = applied(space.prolong, vertices, positions.length);
    expect(relativeError(interpolated, positions)).toBeLessThan(1e-6);
    const sides = positions.map((_, at) => (positions[at & ~1] > 0.53 ? at & 1 : ~at & 1));
    const shares = applied(space.restrict, sides, vertices.length);
    expect(shares.filter((share, at) => share > 0 === shares[at ^ 1] > 0)).toHaveLength(0);
  };
  fc.assert(fc.property(fc.tuple(width, width), fc.tuple(width, width), check), { numRuns: 30 });
});

test('merging gives one function to the coincident nodes that the matrix joins', () => {
  const matrix = fromGroups(6, 1, [
    [0, 1, 2, 3],
    [4, 5],
  ]);
  const positions = [0, 0, 1, 0, 1, 0, 2, 0, 2, 0, 3, 0];
  const { space } = spaceOf({ matrix, positions }, { origin: [0, 0], spacing: [1, 1] }, true);
  const xs = arena.view(space.positions, 2 * space.nodeCount).filter((_, at) => at % 2 === 0);
  expect([...xs].toSorted()).toEqual([0, 1, 2, 2, 3]);
  expect([...applied(space.prolong, xs, 6)]).toEqual([0, 1, 1, 2, 2, 3]);
});

test('a Galerkin product is right where rows repeat, and where they stop repeating', () => {
  const check = (order, blockSize, odd, base) => {
    const inside = ([x, y]) => Math.hypot(x - 0.4, y - 0.6) > 0.15;
    const system = gridSystem({ cells: 16, order, blockSize, inside });
    const { nodeCount, starts, values } = system.matrix;
    const area = blockSize ** 2;
    // Alike wherever the row's length is, but for one entry.
    for (let node = 0; node < nodeCount; node++) {
      const row = values.subarray(starts[node] * area, starts[node + 1] * area);
      row.forEach((_, k) => (row[k] = Math.sin(k + 1)));
    }
    values[odd % values.length] += 1;
    const { fine, space } = spaceOf(
      system,
      { origin: [0, 0], spacing: [1 / 8, 1 / 8] },
      false,
      base,
    );
    const coarse = space.galerkinProduct();
    const x = randomVector(coarse);
    const prolonged = applied(space.prolong, x, nodeCount * blockSize);
    const image = applied(fine.multiply.bind(fine), prolonged, prolonged.length);
    const expected = applied(space.restrict, image, x.length);
    expect(
      relativeError(applied(coarse.multiply.bind(coarse), x, x.length), expected),
    ).toBeLessThan(1e-13);
  };
  const sizes = [fc.constantFrom(1, 2), fc.integer({ min: 1, max: 5 }), fc.nat()];
  // The second base puts every pointer past 2 GB.
  fc.assert(fc.property(...sizes, fc.constantFrom(0, 2 ** 28), check), { numRuns: 20 });
});
