import type { SeparatedSystem, Stage } from '@slabwise/core';

/** The matrix left * right^T, by rows. */
export function outer(left: ArrayLike<number>, right: ArrayLike<number>): Float64Array {
  const product = new Float64Array(left.length * right.length);
  for (let i = 0, at = 0; i < left.length; i++)
    for (let j = 0; j < right.length; j++) product[at++] = left[i] * right[j];
  return product;
}

/** How a slab's stages together couple the coefficients in time, through du/dt and through u. */
export function totalCouplings(
  stages: readonly Stage[],
): Pick<SeparatedSystem, 'rateCoupling' | 'valueCoupling'> {
  const total = (terms: Float64Array[]): Float64Array =>
    terms.reduce(
      (sum, term) => sum.map((entry, k) => entry + term[k]),
      new Float64Array(stages[0].test.length ** 2),
    );
  return {
    rateCoupling: total(stages.map(({ test, rate }) => outer(test, rate.unknowns))),
    valueCoupling: total(
      stages
        .filter(({ rateOnly }) => !rateOnly)
        .map(({ test, value }) => outer(test, value.unknowns)),
    ),
  };
}
