import { figure } from './failure.js';

/** How far an observed order may fall short, for the terms of higher order. */
const SHORTFALL = 0.35;
/** With solutions of size 1, an error below this says nothing about the order. */
const ROUND_OFF = 1e-11;

/**
 * Halves the resolution up to `refinements` times, until one halving shows the order, since coarse
 * levels may fall short of it. If none does, this describes the errors.
 */
export async function missedOrder(
  order: number,
  refinements: number,
  errorAt: (factor: number) => Promise<number>,
): Promise<string | undefined> {
  const errors = [await errorAt(1)];
  const rates: number[] = [];
  for (let level = 1; level <= refinements; level++) {
    errors.push(await errorAt(2 ** level));
    const rate = Math.log2(errors[level - 1] / errors[level]);
    if (rate >= order - SHORTFALL || errors[level] < ROUND_OFF) return undefined;
    rates.push(rate);
  }
  const shown = rates.map((rate) => rate.toFixed(2)).join(', ');
  return `the L2 errors are ${errors.map(figure).join(', ')}. Their orders are ${shown}, where ${order} is due.`;
}
