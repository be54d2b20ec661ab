import { formatNumber, isSlabwiseError } from '@slabwise/core';
import type { PlannedSlab } from './discretisation.js';

/** Stabilisations and solvers do not know the time, so their failures get it here. */
export function withSlabTimes(error: unknown, { start, end, step }: PlannedSlab): unknown {
  if (
    !isSlabwiseError(error) ||
    error.kind === 'input' ||
    error.time !== undefined ||
    step === Infinity
  )
    return error;
  const message = `between t = ${formatNumber(start)} and ${formatNumber(end)}, ${error.message}`;
  return Object.assign(error, { message, time: end });
}

/** An error's own fields do not survive the passage to another thread, unless they go as data. */
export function errorToData(error: unknown): object {
  if (!isSlabwiseError(error))
    return {
      message: String((error as Error | null)?.message ?? error),
      stack: (error as Error | null)?.stack,
    };
  return { ...error, message: error.message };
}

export function errorFromData(data: object): Error {
  return Object.assign(new Error(), data);
}
