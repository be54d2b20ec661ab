import fc from 'fast-check';
import { expect, test } from 'vitest';
import { transport } from '@slabwise/equations';
import { basisAt, cellRule, dofsOf } from '@slabwise/fe-spaces';
import { bulkGhostPenalty, faceGhostPenalty, weakGhostPenalty } from '@slabwise/ghost-penalty';
import { simplexMesh } from '@slabwise/mesh';
import { gmresSolver } from '@slabwise/solvers';
import { allExact, run } from './method-helpers.js';
import { exact, heatInBall } from './solver-helpers.js';

const range = (length) => Array.from({ length }, (_, k) => k);
const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

/** Triangles that grow from one corner of the unit square. */
function gradedGrid({ cells: [count] }) {
  const line = range(count + 1).map((k) => (k / count) ** 1.4);
  const cells = range(count * count).flatMap((cell) =>
    [0, 1, count + 2, 0, count + 1, count + 2].map((k) => cell + Math.floor(cell / count) + k),
  );
  return simplexMesh({
    dimension: 2,
    points: line.flatMap((y) => line.flatMap((x) => [x, y])),
    cells,
  });
}

/** h^-2 |u - Pu|^2 on an aggregate, point by point. */
function projectionError(space, pieces, u) {
  const { mesh, pieceToCell } = space.active;
  const { size, order } = space.element;
  const samples = pieces.flatMap((piece) => {
    const { points, weights } = cellRule(mesh, pieceToCell[piece], 2 * order + 2);
    const [own, root] = [piece, pieces[0]].map((source) => basisAt(space, source, points));
    const values = [...dofsOf(space, piece)].map(u);
    return [...weights].map((weight, k) => ({
      h: mesh.form(pieceToCell[piece]).size,
      line: [...root.subarray(k * size, (k + 1) * size), dot(values, own.subarray(k * size))].map(
        (value) => value * Math.sqrt(weight),
      ),
    }));
  });
  const columns = range(size + 1).map((j) => samples.map(({ line }) => line[j]));
  for (const i of range(size)) {
    for (const later of columns.slice(i + 1)) {
      const share = dot(later, columns[i]) / dot(columns[i], columns[i]);
      columns[i].forEach((entry, k) => (later[k] -= share * entry));
    }
  }
  return samples.reduce((sum, { h }, k) => sum + (columns[size][k] / h) ** 2, 0);
}

test('the bulk penalty is the squared error of the projection', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(
        { order: 1, dimension: 3, cells: 5 },
        { order: 3, grid: gradedGrid },
        { order: 2 },
      ),
      fc.integer({ min: 36, max: 45 }),
      async (options, radius) => {
        const u = (dof) => Math.sin(radius * dof * dof);
        let checked = 0;
        const stabilise = (input) => {
          const result = bulkGhostPenalty({ gamma: 1 }).stabilise({ ...input, weight: () => 1 });
          const all = range(result.pieceToRoot.length);
          const roots = new Set(result.pieceToRoot.filter((root, piece) => root !== piece));
          [...roots].forEach((root, k) => {
            const { dofs, matrix } = result.penalties[k];
            const values = [...dofs].map(u);
            const image = values.map((_, i) => dot(values, matrix.subarray(i * dofs.length)));
            const others = all.filter(
              (piece) => piece !== root && result.pieceToRoot[piece] === root,
            );
            const expected = projectionError(input.space, [root, ...others], u);
            expect(dot(values, image) / expected).toBeCloseTo(1, 8);
            checked++;
          });
          return result;
        };
        await run(
          heatInBall({ cells: 6, ...options, radius: radius / 100, stabilisation: { stabilise } }),
        );
        expect(checked).toBeGreaterThan(2);
      },
    ),
    { numRuns: 6 },
  ));

/** The share of the nodes that multigrid solves for together, and the iterations to 1e-10. */
async function strip(options) {
  const gmres = gmresSolver({ tolerance: 1e-10 });
  let share;
  const prepare = (system, warn) => {
    share = new Set(system.multigridHints().stiffNodes).size / system.matrix.nodeCount;
    return gmres.prepare(system, warn);
  };
  const parts = heatInBall({ cells: 20, order: 2, speed: 1, ...options, solver: { prepare } });
  const { steps, warnings } = await run(parts);
  expect(warnings.filter((warning) => warning.includes('GMRES'))).toEqual([]);
  expect(steps[0].iterations).toBeLessThanOrEqual(16);
  return share;
}

test('the strip leaves out whole cells only where nothing ties them stiffly', async () => {
  const thick = await strip({ stabilisation: weakGhostPenalty() });
  const thin = await strip({ stabilisation: faceGhostPenalty() });
  expect(thin).toBeLessThan(0.7 * thick);
  expect(await strip({ stabilisation: bulkGhostPenalty({ gamma: 1e4 }) })).toBeGreaterThan(
    0.95 * thick,
  );
  const uneven = transport({ diffusion: 'exp(8*x)', exact, boundary: allExact });
  await strip({ stabilisation: bulkGhostPenalty({ gamma: 1e3 }), equation: uneven });
});
