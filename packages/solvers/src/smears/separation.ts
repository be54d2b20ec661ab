import { inputError, type LinearSystem, type SparseMatrix } from '@slabwise/core';
import { addScaled, dot, norm, scatteredVector } from '../vectors.js';
import {
  addBlocks,
  applyInSpace,
  applyInTime,
  fromBlocks,
  toBlocks,
  type Blocks,
} from './blocks.js';

/** The matrix as rate (x) mass + value (x) stiffness, with all but `rate` symmetric and positive definite. */
export interface Separation {
  readonly mass: SparseMatrix;
  readonly stiffness: SparseMatrix;
  readonly rate: number[][];
  readonly value: number[][];
}

/** Two products that should be equal may differ by this share, from round-off. */
const MISMATCH = 1e-9;
/** So much of 1/tau times the mass moves into the stiffness, which is singular if all conditions are Neumann. */
const SHIFT = 0.01;

export function plusMass(
  stiffness: SparseMatrix,
  factor: number,
  mass: SparseMatrix,
): SparseMatrix {
  const values = stiffness.values.slice();
  addScaled(values, factor, mass.values);
  return { ...stiffness, values };
}

/** Refuses a system that is not of the kind for which the preconditioner is proved. */
export function separate(system: LinearSystem): Separation {
  if (!system.separate)
    throw refusal(
      'a time-dependent problem on a fixed domain, but this one is steady or its domain moves',
    );
  const { mass, stiffness, rateCoupling, valueCoupling } = system.separate();
  const { blockSize, nodeCount } = system.matrix;
  const rows = (coupling: Float64Array): number[][] =>
    Array.from({ length: blockSize }, (_, i) => [
      ...coupling.subarray(i * blockSize, (i + 1) * blockSize),
    ]);
  const [rate, value] = [rows(rateCoupling), rows(valueCoupling)];

  if (
    value.some((row, i) =>
      row.some((entry, j) => Math.abs(entry - value[j][i]) > MISMATCH * norm(valueCoupling)),
    )
  ) {
    throw refusal('the dg scheme, whose test and trial functions in time are the same');
  }
  const [x, y] = [scatteredVector(nodeCount, 1), scatteredVector(nodeCount, 2)];
  const [ax, ay] = [applyInSpace(stiffness, x), applyInSpace(stiffness, y)];
  if (Math.abs(dot(y, ax) - dot(x, ay)) > MISMATCH * norm(ax))
    throw refusal('a symmetric equation, with no velocity');

  const probe = toBlocks(scatteredVector(nodeCount * blockSize, 3), blockSize);
  const whole = applyInSpace(system.matrix, fromBlocks(probe));
  const term = (time: number[][], space: SparseMatrix): Blocks =>
    applyInTime(
      time,
      probe.map((block) => applyInSpace(space, block)),
    );
  const miss = fromBlocks(addBlocks(term(rate, mass), 1, term(value, stiffness)));
  addScaled(miss, -1, whole);
  if (norm(miss) > MISMATCH * norm(whole)) throw refusal('coefficients that do not change in time');

  const shift =
    (SHIFT * rateCoupling.reduce((a, b) => a + b)) / valueCoupling.reduce((a, b) => a + b);
  return {
    mass,
    stiffness: plusMass(stiffness, shift, mass),
    rate: rate.map((row, i) => row.map((entry, j) => entry - shift * value[i][j])),
    value,
  };
}

function refusal(need: string): Error {
  return inputError(`the smears solver needs ${need}. Use the auto solver.`, {
    path: ['solver', 'method'],
  });
}
