import type { Integral, Measure } from '@slabwise/core';
import { sum } from '@slabwise/expression';
import { toExpression, type Scalar } from './algebra.js';

export const cells: Measure = { kind: 'cells' };

/** The boundary that has one of the names `on`, and none of the names `except`. */
export function boundary(
  on: string | readonly string[] = 'all',
  except: readonly string[] = [],
): Measure {
  return { kind: 'boundary', on: typeof on === 'string' ? [on] : on, except };
}

/** The integral of a sum of terms. */
export function integral(measure: Measure, ...terms: Scalar[]): Integral {
  return { measure, integrand: sum(...terms.map(toExpression)) };
}

/** Whether a measure takes in the cells (no names), or a stretch of boundary with these names. */
export function covers(measure: Measure, names?: readonly string[]): boolean {
  if (measure.kind === 'cells' || !names) return measure.kind === 'cells' && !names;
  const isNamed = (name: string): boolean => names.includes(name);
  return measure.on.some(isNamed) && !measure.except.some(isNamed);
}
