import { inputError, type Stabilisation } from '@slabwise/core';
import fc from 'fast-check';
import type { Setting } from '../generators/meshes.js';
import { checkProduct, checkProperties, type CheckOptions, type Passed } from '../property.js';
import { convergence, patchTest, units, wall } from './accuracy.js';
import { conditioning, positivity } from './matrices.js';

export interface StabilisationCheckOptions extends CheckOptions {
  /** The polynomial degrees in space to try. The default is 1 and 2 in 2D, and 1 in 3D. */
  readonly orders?: readonly number[];
}

/** Resolves if the stabilisation is sound, and throws a `CheckFailure` if not. */
export async function checkStabilisation(
  stabilisation: Stabilisation,
  options: StabilisationCheckOptions = {},
): Promise<Passed> {
  checkProduct('stabilisation', stabilisation, 'stabilise');
  const given = options.orders;
  if (given && !(given.length > 0 && given.every((order) => Number.isInteger(order) && order > 0)))
    throw inputError('orders must list whole numbers from 1 up.', { path: ['orders'] });
  const spaces = ({ dimension }: Setting): fc.Arbitrary<{ order: number }> =>
    fc.constantFrom(...(given ?? (dimension === 2 ? [1, 2] : [1]))).map((order) => ({ order }));
  const subject = { stabilisation, spaces };
  return checkProperties(
    'stabilisation',
    {
      conditioning: conditioning(subject),
      positivity: positivity(subject),
      patch: patchTest(subject),
      wall: wall(subject),
      units: units(subject),
      order: convergence(subject),
    },
    options,
  );
}
