import fc from 'fast-check';
import { solve } from 'slabwise';

export const result = (problem) => solve(problem).result();
export const square = (n, shape = 'cube') => ({ min: [0, 0], max: [1, 1], cells: [n, n], shape });
export const finalOnly = { errors: ['l2Final'] };
export const allExact = [{ on: 'all', dirichlet: 'exact' }];
export const stabilisations = fc.constantFrom('aggregation', 'weak', 'bulk', 'face');

/** How far past a grid line a flat boundary lies: on it, a sliver away, or well within a cell. */
export const offsets = fc.constantFrom(0, 1e-12, -1e-12, 1e-7, -1e-7, 0.03, -0.06);

/** The rates between a problem and the one with twice the cells and slabs. */
export async function rates(problemAt) {
  const [coarse, fine] = [await result(problemAt(1)), await result(problemAt(2))];
  return Object.fromEntries(
    Object.keys(fine.errors).map((key) => [key, Math.log2(coarse.errors[key] / fine.errors[key])]),
  );
}
