import type { CutQuadrature } from '@slabwise/core';
import { checkProduct, checkProperties, type CheckOptions, type Passed } from '../property.js';
import { curved, exactness } from './closed-forms.js';
import { divergence, partition, wall } from './identities.js';

/** Resolves if the cut quadrature keeps its contract, and throws a `CheckFailure` if not. */
export async function checkQuadrature(
  quadrature: CutQuadrature,
  options: CheckOptions = {},
): Promise<Passed> {
  checkProduct('cut quadrature', quadrature, 'cut');
  return checkProperties(
    'cut quadrature',
    {
      exactness: exactness(quadrature),
      curved: curved(quadrature),
      partition: partition(quadrature),
      divergence: divergence(quadrature),
      wall: wall(quadrature),
    },
    options,
  );
}
