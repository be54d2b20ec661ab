import { transport } from '@slabwise/equations';
import { ball } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { directSolver } from '@slabwise/solvers';
import { dg } from '@slabwise/time-schemes';
import { allExact, evenTimes, run } from './method-helpers.js';

export const exact = 'sin(3*x + y)*cos(5*t)';

/** Heat in a ball within the unit box, which moves along x at `speed`. */
export function heatInBall({
  cells,
  dimension = 2,
  speed = 0,
  radius = 0.43,
  end = 0.05,
  slabs = 1,
  scheme = dg(),
  grid = cartesianMesh,
  ...rest
}) {
  const all = (value) => Array.from({ length: dimension }, () => value);
  return {
    mesh: grid({ min: all(0), max: all(1), cells: all(cells) }),
    time: { points: evenTimes(end, slabs), scheme },
    domain: ball({ center: all(0.5).with(0, speed ? `0.49 + ${speed}*t` : 0.49), radius }),
    equation: transport({ diffusion: 1, exact, boundary: allExact }),
    report: { errors: [] },
    ...rest,
  };
}

/** The most iterations of any slab, and the solutions' largest relative distance from the LU's. */
export async function besideDirect(solver, parts) {
  let distance = 0;
  const comparing = {
    prepare(system, warn) {
      const [tried, direct] = [solver, directSolver()].map((method) =>
        method.prepare(system, warn),
      );
      return {
        solve(rightHandSide, guess) {
          const result = tried.solve(rightHandSide, guess);
          const { solution } = direct.solve(rightHandSide);
          const square = (entry) => solution.reduce((sum, x, k) => sum + entry(x, k) ** 2, 0);
          const ratio = square((x, k) => x - result.solution[k]) / square((x) => x);
          distance = Math.max(distance, Math.sqrt(ratio));
          return result;
        },
        release: () => [tried, direct].forEach((prepared) => prepared.release()),
      };
    },
  };
  const { steps, warnings } = await run({ ...parts, solver: comparing });
  return { iterations: Math.max(...steps.map((step) => step.iterations)), distance, warnings };
}
