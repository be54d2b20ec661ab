import { inputError, type TimeScheme } from '@slabwise/core';
import {
  checkPositive,
  checkProduct,
  checkProperties,
  type CheckOptions,
  type Passed,
} from '../property.js';
import { plans } from './plans.js';
import { convergence, exactness, stability } from './runs.js';

/** What the scheme claims. */
export interface TimeSchemeCheckOptions extends CheckOptions {
  /** The order of convergence at the ends of slabs. The default is `scheme.order`, or 1 if that is 0. */
  readonly order?: number;
  /** The degree in time of the solutions that it gets exactly. The default is the order less 1, and at most `scheme.order`. */
  readonly degree?: number;
  /** False for a scheme that is meant for fixed domains only. */
  readonly moving?: boolean;
}

/** Resolves if the scheme lives up to its claims, and throws a `CheckFailure` if not. */
export async function checkTimeScheme(
  scheme: TimeScheme,
  options: TimeSchemeCheckOptions = {},
): Promise<Passed> {
  checkProduct('time scheme', scheme, 'plan');
  const { order = Math.max(scheme.order, 1), moving = true } = options;
  checkPositive('order', order);
  const { degree = Math.min(scheme.order, Math.ceil(order) - 1) } = options;
  if (!Number.isInteger(degree) || degree < 0)
    throw inputError('degree must be a whole number from 0 up.', { path: ['degree'] });
  return checkProperties(
    'time scheme',
    {
      plan: plans(scheme, moving),
      exactness: exactness(scheme, degree, moving),
      stability: stability(scheme, false),
      order: convergence(scheme, order, false),
      ...(moving && {
        'moving-stability': stability(scheme, true),
        'moving-order': convergence(scheme, order, true),
      }),
    },
    // A scheme never sees the mesh, so by default one kind of mesh will do.
    {
      ...options,
      dimensions: options.dimensions ?? [2],
      cellShapes: options.cellShapes ?? ['cube'],
    },
  );
}
