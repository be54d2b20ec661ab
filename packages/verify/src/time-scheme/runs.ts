import type { TimeScheme } from '@slabwise/core';
import fc from 'fast-check';
import { buildSimulation, finish } from '../build.js';
import type { ProblemData } from '../data.js';
import { figure } from '../failure.js';
import { movingDomains } from '../generators/domains.js';
import { meshes } from '../generators/meshes.js';
import { affineText, decimals, listOf, sumText, tidy } from '../generators/numbers.js';
import { polynomials } from '../generators/polynomials.js';
import { dirichlet, equations, unevenTimes } from '../generators/problems.js';
import { property, type Property } from '../property.js';
import { missedOrder } from '../rates.js';

/** What round-off may leave of a solution of size 1. */
const ROUND_OFF = 1e-8;

export function exactness(scheme: TimeScheme, degree: number, moving: boolean): Property {
  return property({
    runs: [5, 2],
    cases: (setting) =>
      fc.record({
        mesh: meshes(setting),
        time: unevenTimes(scheme.memory + 2, 0.5).map((points) => ({ points })),
        domain: movingDomains({ ...setting, moving, flat: true }),
        equation: equations(setting),
        exact: polynomials({ ...setting, degree: 1, timeDegree: degree }),
        boundary: fc.constant(dirichlet()),
      }),
    async judge(problem) {
      const { errors } = await finish({
        ...buildSimulation(problem, { scheme }),
        report: { errors: ['l2Final', 'l2SpaceTime'] },
      });
      const claim = `a solution of degree ${degree} in time`;
      if (!(errors.l2Final! < ROUND_OFF))
        return `${claim} ends with an L2 error of ${figure(errors.l2Final!)}. At each stage, value and rate must be exact for it, also on uneven steps.`;
      if (!(errors.l2SpaceTime! < ROUND_OFF))
        return `${claim} is right at the end, but off by ${figure(errors.l2SpaceTime!)} within the slabs. Check solution(time).`;
      return inconsistency(scheme, problem);
    },
  });
}

/** Whatever its degree, a scheme that converges must follow du/dt = 1 at the ends of slabs. */
async function inconsistency(
  scheme: TimeScheme,
  { mesh, time }: ProblemData,
): Promise<string | undefined> {
  const { errors } = await finish(
    buildSimulation({ mesh, time, equation: { diffusion: 1 }, exact: 't' }, { scheme }),
  );
  if (errors.l2Final! < ROUND_OFF) return undefined;
  return `on these steps, with no domain and zero flux, u = t ends with an L2 error of ${figure(errors.l2Final!)}. The rates are not consistent.`;
}

const STABILITY_SLABS = 24;
/** Multistep schemes are stable without being contractive, so the norm may overshoot a little. */
const MOST_GROWTH = 2;

/** The heat equation without data, from a rough start of size 1, with steps far beyond h^2 / mu. */
export function stability(scheme: TimeScheme, moving: boolean): Property {
  return property({
    runs: [3, 1],
    shrinks: 12,
    cases: (setting) =>
      fc.record({
        mesh: meshes(setting),
        time: unevenTimes(STABILITY_SLABS, 1).map((points) => ({ points })),
        domain: movingDomains({ ...setting, moving }),
        equation: fc.constantFrom(1, 30, 1000).map((diffusion) => ({ diffusion })),
        initial: listOf(setting.dimension, fc.integer({ min: 5, max: 15 })).map(
          (slopes) => `cos(${affineText(0, slopes)})`,
        ),
        boundary: fc.constant(dirichlet(0)),
        report: fc.constant({ integrals: { square: 'u^2' } }),
      }),
    async judge(problem) {
      const { steps } = await finish(buildSimulation(problem, { scheme }));
      const sizes = steps.map(({ integrals, volume }) => Math.sqrt(integrals.square / volume));
      const largest = Math.max(...sizes);
      if (largest <= MOST_GROWTH) return undefined;
      return `heat that starts within [-1, 1] and has no source grows to a root mean square of ${figure(largest)}. The scheme amplifies stiff modes.`;
    },
  });
}

const COARSEST_SLABS = 6;

/** Steps that change smoothly, so that halving them all keeps their pattern. */
function gradedTimes(slabs: number, grading: number): number[] {
  return Array.from({ length: slabs + 1 }, (_, k) => {
    const share = k / slabs;
    return tidy(0.6 * share * (1 + grading * (share - 1)));
  });
}

/** The solution is linear in space, so all of the error comes from the steps. */
export function convergence(scheme: TimeScheme, order: number, moving: boolean): Property {
  return property({
    runs: [2, 1],
    shrinks: 8,
    cases: (setting) =>
      fc
        .tuple(
          meshes(setting),
          movingDomains({ ...setting, moving, flat: true }),
          polynomials({ ...setting, degree: 1 }),
          decimals(0, 3, 1),
          decimals(0, 0.4, 1),
        )
        .map(([mesh, domain, inSpace, phase, grading]) => {
          const exact = `(${inSpace})*sin(${sumText([
            [phase, ''],
            [4, 't'],
          ])})`;
          const problem: ProblemData = {
            mesh,
            time: { points: gradedTimes(COARSEST_SLABS, grading) },
            domain,
            equation: { diffusion: 0.1 },
            exact,
            boundary: dirichlet(),
            report: { integrals: { miss: `(u - ${exact})^2` } },
          };
          return { problem, grading };
        }),
    show: ({ problem }) => problem,
    async judge({ problem, grading }) {
      // The largest error over all slabs, since that at one instant may pass through zero.
      const miss = await missedOrder(order, 4, async (factor) => {
        const time = { points: gradedTimes(COARSEST_SLABS * factor, grading) };
        const { steps } = await finish(buildSimulation({ ...problem, time }, { scheme }));
        return Math.sqrt(Math.max(...steps.map(({ integrals }) => integrals.miss)));
      });
      return miss && `as the steps are halved, ${miss} Check the stages' times and the start-up.`;
    },
  });
}
