import { computationError, type LinearSolution, type LinearSolver } from '@slabwise/core';
import { factorise, type Factorisation } from '../direct/factorise.js';
import type { LuMemory } from '../direct/lu-memory.js';
import { transpose } from '../small-matrices.js';
import { toleranceOf, type SolverOptions } from '../tolerance.js';
import { addScaled, norm } from '../vectors.js';
import {
  addBlocks,
  applyInSpace,
  applyInTime,
  dotBlocks,
  fromBlocks,
  toBlocks,
  type Blocks,
} from './blocks.js';
import { plusMass, separate, type Separation } from './separation.js';
import { timeModes, type TimeModes } from './time-modes.js';

/** With a condition number of at most 4, each iteration gains a factor of 3: this many reach round-off. */
const MOST_ITERATIONS = 60;

/**
 * Smears' method for dg on a fixed domain. In a suitable basis in time the matrix is
 * B = G (x) M + I (x) A. Conjugate gradients solve B^T A^-1 B x = B^T A^-1 b, with the preconditioner
 * (s M + A) A^-1 (s M + A) for each mode of frequency s. The condition number is then at most 4.
 */
export function smearsSolver(options?: SolverOptions): LinearSolver {
  const tolerance = toleranceOf(options);
  const idleMemories: LuMemory[] = [];
  return {
    prepare(system) {
      const separation = separate(system);
      const modes = timeModes(separation.rate, separation.value);
      const factors = [0, ...modes.frequencies].map((frequency) =>
        factorise(
          {
            matrix: plusMass(separation.stiffness, frequency, separation.mass),
            positions: system.positions,
          },
          idleMemories,
        ),
      );
      return {
        solve(rightHandSide) {
          const scale = norm(rightHandSide);
          const { solution, iterations } = iterate(
            separation,
            modes,
            factors,
            rightHandSide.map((entry) => entry / (scale || 1)),
            (candidate) => {
              const residual = applyInSpace(
                system.matrix,
                candidate.map((entry) => entry * scale),
              );
              addScaled(residual, -1, rightHandSide);
              return norm(residual) <= tolerance * scale;
            },
          );
          return { solution: solution.map((entry) => entry * scale), iterations };
        },
        release: () => factors.forEach((factor) => factor.release()),
      };
    },
  };
}

function iterate(
  { mass, stiffness }: Separation,
  { basis, rate }: TimeModes,
  [ofStiffness, ...ofModes]: readonly Factorisation[],
  rightHandSide: Float64Array,
  isSolution: (candidate: Float64Array) => boolean,
): LinearSolution {
  const apply = (inTime: number[][], blocks: Blocks): Blocks =>
    addBlocks(
      applyInTime(
        inTime,
        blocks.map((block) => applyInSpace(mass, block)),
      ),
      1,
      blocks.map((block) => applyInSpace(stiffness, block)),
    );
  const invertStiffness = (blocks: Blocks): Blocks =>
    blocks.map((block) => ofStiffness.solve(block));
  const precondition = (blocks: Blocks): Blocks =>
    blocks.map((block, k) => ofModes[k].solve(applyInSpace(stiffness, ofModes[k].solve(block))));

  const weightedResidual = invertStiffness(
    applyInTime(transpose(basis), toBlocks(rightHandSide, basis.length)),
  );
  const unknowns = weightedResidual.map((block) => new Float64Array(block.length));
  let direction: Blocks = unknowns;
  let previousSize = Infinity;
  for (let iterations = 0; iterations <= MOST_ITERATIONS; iterations++) {
    const solution = fromBlocks(applyInTime(basis, unknowns));
    if (isSolution(solution)) return { solution, iterations };
    const gradient = apply(transpose(rate), weightedResidual);
    const preconditioned = precondition(gradient);
    const size = dotBlocks(gradient, preconditioned);
    direction = addBlocks(preconditioned, size / previousSize, direction);
    previousSize = size;
    const image = apply(rate, direction);
    const weightedImage = invertStiffness(image);
    const length = size / dotBlocks(image, weightedImage);
    addBlocks(unknowns, length, direction);
    addBlocks(weightedResidual, -length, weightedImage);
  }
  throw computationError(
    `the smears solver missed its tolerance after ${MOST_ITERATIONS} iterations. Loosen solver.tolerance, or use the direct solver.`,
    { code: 'not-converged' },
  );
}
