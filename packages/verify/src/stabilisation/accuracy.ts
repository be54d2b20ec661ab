import fc from 'fast-check';
import { finalError } from '../build.js';
import type { ProblemData } from '../data.js';
import { figure } from '../failure.js';
import { movingDomains, thinWalls } from '../generators/domains.js';
import { meshes, unitMesh } from '../generators/meshes.js';
import { decimals, filled, listOf } from '../generators/numbers.js';
import { polynomials, waves } from '../generators/polynomials.js';
import { conditions, dirichlet, equations } from '../generators/problems.js';
import { property, type Property } from '../property.js';
import { missedOrder } from '../rates.js';
import type { Subject } from './subject.js';

/** What round-off may leave, after extrapolation, of a solution of size 1. */
const ROUND_OFF = 1e-7;

/** Steady, on one slab, and with the strips that `bdf` and `cg` need. All are exact for degree 1. */
const TIMES: readonly ProblemData['time'][] = [
  undefined,
  { points: [0, 0.2], scheme: 'dg', order: 1 },
  { points: [0, 0.1, 0.2, 0.3], scheme: 'bdf', order: 2 },
  { points: [0, 0.1, 0.2], scheme: 'cg', order: 1 },
];

export function patchTest(subject: Subject): Property {
  return property({
    runs: [6, 1],
    cases: (setting) =>
      fc
        .tuple(
          subject.spaces(setting),
          fc.constantFrom(...TIMES.slice(0, setting.dimension === 2 ? 4 : 2)),
        )
        .chain(([space, time]) =>
          fc.record({
            mesh: meshes(setting),
            time: fc.constant(time),
            space: fc.constant(space),
            domain: movingDomains({ ...setting, moving: !!time, flat: true }),
            equation: equations(setting),
            exact: polynomials({ ...setting, degree: space.order, timeDegree: time ? 1 : 0 }),
            boundary: fc.constant(dirichlet()),
          }),
        ),
    async judge(problem) {
      const error = await finalError(problem, subject);
      if (error < ROUND_OFF) return undefined;
      return `a polynomial of the space comes back with an L2 error of ${figure(error)}. Penalties must vanish on it, and constraints must hold for it.`;
    },
  });
}

export function wall(subject: Subject): Property {
  return property({
    runs: [4, 1],
    cases: (setting) =>
      fc
        .tuple(meshes(setting), subject.spaces(setting), thinWalls(setting))
        .map(([mesh, space, { domain, side }]) => ({
          mesh,
          space,
          domain,
          equation: { diffusion: 1, reaction: 1 },
          exact: `sign(${side})`,
        })),
    async judge(problem) {
      const error = await finalError(problem, subject);
      if (error < ROUND_OFF) return undefined;
      return `the values -1 and 1 leak through an insulating wall, by ${figure(error)} in L2. Couple only the pieces that active.links joins, not all neighbouring cells.`;
    },
  });
}

/** Powers of 2 scale without round-off, so that no tie breaks differently. */
const UNITS = [
  { length: 1, weight: 2 ** -20 },
  { length: 1024, weight: 1 },
];
/** The share by which two errors that should be equal may differ. */
const SAME = 1e-4;

/** The same problem with lengths and with the whole equation multiplied by constants. */
function inUnits(base: ProblemData, corner: number[], length: number, weight: number): ProblemData {
  return {
    ...base,
    mesh: { ...base.mesh, max: filled(corner.length, length) },
    domain: { box: { min: filled(corner.length, 0), max: corner.map((x) => x * length) } },
    equation: { diffusion: weight * length ** 2, reaction: weight },
    exact: length === 1 ? base.exact : base.exact!.replace(/[xyz]/g, `$&/${length}`),
  };
}

export function units(subject: Subject): Property {
  return property({
    runs: [2, 1],
    cases: (setting) =>
      fc
        .tuple(
          subject.spaces(setting),
          listOf(setting.dimension, decimals(0.55, 0.7)),
          waves(setting),
        )
        .map(([space, corner, exact]) => {
          const base = {
            mesh: unitMesh(setting, 4),
            space,
            equation: { diffusion: 1 },
            exact,
            boundary: dirichlet(),
          };
          return { corner, problem: inUnits(base, corner, 1, 1) };
        }),
    show: ({ problem }) => problem,
    async judge({ corner, problem }) {
      const original = await finalError(problem, subject);
      for (const { length, weight } of UNITS) {
        const scaled = await finalError(inUnits(problem, corner, length, weight), subject);
        const error = scaled / length ** (corner.length / 2);
        if (Math.abs(error - original) <= SAME * original + ROUND_OFF ** 2) continue;
        const change = `the error goes from ${figure(original)} to ${figure(error)}`;
        return length === 1
          ? `when the whole equation is multiplied by ${figure(weight)}, ${change}. Multiply each penalty by weight(piece).`
          : `in a unit of length ${length} times smaller, ${change}. A penalty has the wrong power of h: it must scale like (grad u, grad v).`;
      }
      return undefined;
    },
  });
}

export function convergence(subject: Subject): Property {
  return property({
    runs: [2, 1],
    shrinks: 10,
    cases: (setting) =>
      fc.record({
        mesh: fc.constant(unitMesh(setting, setting.dimension === 2 ? 8 : 4)),
        space: subject.spaces(setting),
        domain: movingDomains({ ...setting, moving: false }),
        equation: fc.constant({ diffusion: 1, reaction: 1 }),
        exact: waves(setting),
        boundary: conditions(),
      }),
    async judge(problem) {
      const { mesh, space } = problem;
      const miss = await missedOrder(space.order + 1, 3, (factor) =>
        finalError(
          { ...problem, mesh: { ...mesh, cells: mesh.cells.map((count) => count * factor) } },
          subject,
        ),
      );
      return (
        miss &&
        `as the cells are halved, ${miss} The method locks, or is not consistent to that order.`
      );
    },
  });
}
