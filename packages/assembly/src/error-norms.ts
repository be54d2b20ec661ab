import type { Expression, Integral, WeakForm } from '@slabwise/core';
import { substitute, variable } from '@slabwise/expression';
import { inner, subtract } from './form/algebra.js';
import { partials } from './form/calculus.js';
import { fieldComponents } from './form/define-equation.js';
import { cells, integral } from './form/measures.js';
import { parseSymbol } from './form/symbols.js';

/** The square of the first field's L2 norm. */
export function squaredNorm({ fields }: WeakForm, dimension: number): Integral[] {
  const components = fieldComponents(fields[0], dimension);
  return [integral(cells, inner(components, components))];
}

/** The same integrals, with each field that has an exact solution replaced by its error. */
export function ofError(integrals: readonly Integral[], { fields }: WeakForm): Integral[] {
  const error = (name: string): Expression | undefined => {
    const symbol = parseSymbol(name);
    const exact = fields.find((field) => field.name === symbol?.field)?.exact;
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
