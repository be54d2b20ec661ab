import type { Expression, Integral, Measure } from '@slabwise/core';
import { sum } from '@slabwise/expression';
import { toExpression, type Scalar } from './algebra.js';

export const cells: Measure = { kind: 'cells' };

/** The faces between cells, within the domain. See `jump` and `mean`. */
export const faces: Measure = { kind: 'faces' };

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

/** What a quadrature rule lies on: cells, faces, or a stretch of boundary with these names. */
export type Site = 'cells' | 'faces' | readonly string[];

export function covers(measure: Measure, site: Site): boolean {
  if (measure.kind !== 'boundary' || typeof site === 'string') return measure.kind === site;
  const isNamed = (name: string): boolean => site.includes(name);
  return measure.on.some(isNamed) && !measure.except.some(isNamed);
}

/** The sum of the integrands that apply at a site. */
export function integrandAt(integrals: readonly Integral[], site: Site): Expression {
  return sum(
    ...integrals.filter(({ measure }) => covers(measure, site)).map(({ integrand }) => integrand),
  );
}
