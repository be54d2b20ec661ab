import { inputError, type Integral, type Measure } from '@slabwise/core';
import { inner, negate, subtract, times, type Scalar, type Tensor } from './algebra.js';
import { integral } from './measures.js';

export interface NitscheOptions<Unknown extends Tensor> {
  readonly trial: Unknown;
  readonly test: Unknown;
  /** What the unknown must equal. */
  readonly value: Tensor;
  /** What integration by parts leaves on the boundary, such as mu du/dn. */
  flux(of: Unknown): Tensor;
  /** It must outweigh the flux. 10 p (p + 1) mu / h does so under every stabilisation. */
  readonly penalty: Scalar;
}

/** Imposes a value weakly, by the symmetric form of Nitsche's method. */
export function nitsche<Unknown extends Tensor>(
  measure: Measure,
  { trial, test, value, flux, penalty }: NitscheOptions<Unknown>,
): Integral {
  if (typeof flux !== 'function' || [trial, test, value, penalty].includes(undefined!))
    throw inputError(
      'nitsche needs trial, test, value, penalty, and flux as a function, such as (s) => dot(grad(s), n).',
    );
  const miss = subtract<Tensor>(trial, value) as Tensor;
  return integral(
    measure,
    times(penalty, inner(miss, test)),
    negate(inner(flux(trial), test)),
    negate(inner(flux(test), miss)),
  );
}
