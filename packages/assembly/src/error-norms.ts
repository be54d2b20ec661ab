import type { Expression, Integral, WeakForm } from '@slabwise/core';
import { substitute, variable } from '@slabwise/expression';
import { inner, subtract } from './form/algebra.js';
import { partials } from './form/calculus.js';
import { fieldComponents } from './form/define-equation.js';
import { cells, inPhase, integral, phaseOf } from './form/measures.js';
import { parseSymbol } from './form/symbols.js';

/** The square of the L2 norm of the fields that have a name, by default that of the first. */
export function squaredNorm(
  { fields }: WeakForm,
  dimension: number,
  name = fields[0].name,
): Integral[] {
  return fields
    .filter((field) => field.name === name)
    .map((field) => {
      const components = fieldComponents(field, dimension);
      return integral(inPhase(phaseOf(field), cells), inner(components, components));
    });
}

/** The same integrals, with each field that has an exact solution replaced by its error. */
export function ofError(integrals: readonly Integral[], { fields }: WeakForm): Integral[] {
  const error = (name: string): Expression | undefined => {
    const symbol = parseSymbol(name);
    const exact = fields.find(
      (field) => field.name === symbol?.field && phaseOf(field) === symbol.phase,
    )?.exact;
    return (
      symbol &&
      exact &&
      subtract(variable(name), partials(exact[symbol.component], symbol.derivative))
    );
  };
  return integrals.map(({ measure, integrand }) => ({
    measure,
    integrand: substitute(integrand, error),
  }));
}
