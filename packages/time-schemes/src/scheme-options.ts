import { inputError } from '@slabwise/core';

export const HIGHEST_ORDER = 8;
export const MOST_SUBINTERVALS = 64;

export interface SchemeOptions {
  /** The order in time. The default is 1. */
  readonly order?: number;
  /** Splits each slab's time integrals into this many Gauss rules. The default is 1. */
  readonly subintervals?: number;
}

export function checkWholeNumber(
  key: keyof SchemeOptions,
  value: number,
  least: number,
  most: number,
): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw inputError(`${value} is out of range. Give a whole number from ${least} to ${most}.`, {
    path: [key],
  });
}
