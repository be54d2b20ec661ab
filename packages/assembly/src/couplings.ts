import type { SeparatedSystem, Stage } from '@slabwise/core';

/** The matrix left * right^T, by rows. */
export function outer(left: readonly number[], right: readonly number[]): Float64Array {
  return Float64Array.from(left.flatMap((a) => right.map((b) => a * b)));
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
