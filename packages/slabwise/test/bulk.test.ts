import { heightFunctionQuadrature } from '@slabwise/quadrature';
import fc from 'fast-check';
import { solve } from 'slabwise';
import { expect, test } from 'vitest';

/** It lists every cell as bordered, so assembly reads the rules of each. */
function cellByCell() {
  const quadrature = heightFunctionQuadrature();
  return {
    cut: (mesh, ...rest) => ({
      ...quadrature.cut(mesh, ...rest),
      borderedCells: Array.from({ length: mesh.cellCount }, (_, cell) => cell),
    }),
  };
}

const problems = fc.record({
  mesh: fc.constantFrom(
    { min: [0, 0], max: [2, 1], cells: [17, 11] },
    { shape: 'simplex', min: [0, 0], max: [2, 1], cells: [13, 10] },
    { min: [0, 0, 0], max: [2, 1, 1], cells: [10, 5, 4] },
  ),
  order: fc.integer({ min: 1, max: 2 }),
  height: fc.integer({ min: 0, max: 60 }).map((step) => step / 100),
  diffusion: fc.constantFrom('1', '1 + x*y + t', '1 + u^2'),
  wall: fc.constantFrom({ neumann: 'x*y + t' }, { dirichlet: 'exact' }),
});

test('whole cells and their walls give the same in bulk as one by one', async () => {
  await fc.assert(
    fc.asyncProperty(problems, async ({ mesh, order, height, diffusion, wall }) => {
      const center = ['1 + t', height, 0.5].slice(0, mesh.cells.length);
      const problem = {
        mesh,
        time: { end: 0.1, slabs: 2 },
        space: { order: center.length === 2 ? order : 1 },
        domain: { complement: { ball: { center, radius: 0.27, name: 'hole' } } },
        equation: { diffusion },
        exact: 'sin(x + t)*exp(-y)',
        boundary: [
          { on: ['xmin', 'hole'], dirichlet: 'exact' },
          { on: 'ymin', ...wall },
        ],
        solver: 'direct',
      };
      const { errors } = await solve(problem).result();
      const plain = await solve({ ...problem, quadrature: cellByCell() }).result();
      expect(Object.keys(errors)).toContain('l2SpaceTime');
      for (const [norm, value] of Object.entries(errors))
        expect(value / plain.errors[norm]).toBeCloseTo(1, 7);
    }),
    { numRuns: 10 },
  );
});
