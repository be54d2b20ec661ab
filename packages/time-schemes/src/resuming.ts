import type { Discretisation } from './discretisation.js';
import type { History, SlabSolution } from './history.js';
import { prepareSlab } from './prepare-slab.js';

/** A slab that is solved again may differ by this much, relative to its largest value. */
const REPEAT_TOLERANCE = 1e-7;

/**
 * How many slabs, from the first on, are planned the same however long the run goes on. The others
 * would have to cover the domains of steps that this run does not have.
 */
export function countSettledSlabs({
  scheme,
  times,
  slabCount,
  simulation,
}: Discretisation): number {
  if (!simulation.time) return slabCount;
  const longer = [...times, 2 * times[slabCount] - times[slabCount - 1]];
  const planIn = (points: readonly number[], index: number): string =>
    JSON.stringify(scheme.plan(points, index));
  let count = slabCount;
  while (count > 0 && planIn(times, count - 1) !== planIn(longer, count - 1)) count--;
  return count;
}

/** Whether solving a slab of the history again gives what the history holds. */
export async function isRepeatable(
  discretisation: Discretisation,
  history: History,
  index: number,
): Promise<boolean> {
  const prepared = await prepareSlab(discretisation, discretisation.plan(index));
  try {
    const [before, now] = [history.slab(index), await prepared.solve(history)].map(valuesOf);
    const largest = before.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return (
      now.length === before.length &&
      now.every((value, k) => Math.abs(value - before[k]) <= REPEAT_TOLERANCE * largest)
    );
  } finally {
    prepared.release();
  }
}

function valuesOf({ functions }: SlabSolution): number[] {
  return functions.values.flat().flatMap((values) => Array.from(values));
}
