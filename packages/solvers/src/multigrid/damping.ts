import type { NodeList, StoredMatrix } from '@slabwise/sparse/internal';
import { scatteredVector } from '../vectors.js';
import { convectionStrength } from './convection.js';

/** Up to this convection strength, Gauss-Seidel is stable as it is. */
const HARMLESS_STRENGTH = 1;
const LEAST_WEIGHT = 1 / 64;
const TRIAL_SWEEPS = 3;
/** Coarsening multiplies the convection strength by less than this. */
const MOST_GROWTH = 8;

/** A level's convection strength, or a harmless bound on it if that of the finer level gives one. */
export function strengthOf(matrix: StoredMatrix, finer: number): number {
  return MOST_GROWTH * finer <= HARMLESS_STRENGTH
    ? MOST_GROWTH * finer
    : convectionStrength(matrix);
}

/** Strong convection makes a sweep's changes grow downstream. This halves them until errors shrink. */
export function stableWeight(matrix: StoredMatrix, list: NodeList, strength: number): number {
  if (strength <= HARMLESS_STRENGTH) return 1;
  const { arena } = matrix;
  const size = matrix.nodeCount * matrix.blockSize;
  const start = scatteredVector(size, 1);
  const error = arena.allocate(size);
  const zero = arena.allocateZeros(size);
  let weight = 1;
  for (; weight > LEAST_WEIGHT; weight /= 2) {
    arena.values.set(start, error);
    const before = arena.dot(error, error, size);
    for (let k = 0; k < TRIAL_SWEEPS; k++) matrix.relaxNodes(list, error, zero, weight);
    if (arena.dot(error, error, size) <= before) break;
  }
  return weight;
}
