import { inputError, type Expression } from '@slabwise/core';
import {
  constant,
  differentiate,
  isZero,
  product,
  substitute,
  sum,
  variable,
} from '@slabwise/expression';
import { nodesOf } from '@slabwise/expression/internal';
import { parseSymbol, symbolsOf, type FieldSymbol } from './form/symbols.js';

/** An integrand is the sum of coefficient * test over such terms. */
export interface ResidualTerm {
  readonly test: FieldSymbol;
  readonly coefficient: Expression;
}

/** Its derivative in the fields is the sum of coefficient * test * trial over such terms. */
export interface JacobianTerm extends ResidualTerm {
  readonly trial: FieldSymbol;
}

export function withoutSymbols(expression: Expression, role: FieldSymbol['role']): Expression {
  return substitute(expression, (name) =>
    parseSymbol(name)?.role === role ? constant(0) : undefined,
  );
}

export function residualTerms(integrand: Expression): ResidualTerm[] {
  const terms = Array.from(symbolsOf([integrand], 'test'), ([name, test]) => ({
    test,
    coefficient: differentiate(integrand, name),
  }));
  const coefficients = terms.map((term) => term.coefficient);
  if (!isZero(withoutSymbols(integrand, 'test')) || symbolsOf(coefficients, 'test').size > 0) {
    throw inputError('each term of a weak form must hold exactly one test function, as a factor.');
  }
  return terms.filter((term) => !isZero(term.coefficient));
}

export function jacobianTerms(terms: readonly ResidualTerm[]): JacobianTerm[] {
  return terms
    .flatMap(({ test, coefficient }) =>
      Array.from(symbolsOf([coefficient], 'trial'), ([name, trial]) => ({
        test,
        trial,
        coefficient: differentiate(coefficient, name),
      })),
    )
    .filter((term) => !isZero(term.coefficient));
}

export function isLinear(integrand: Expression): boolean {
  // A step function of a field has a zero derivative, so that is not the test.
  const degreeOf = (node: Expression): number => {
    if (node.kind === 'constant') return 0;
    if (node.kind === 'variable') return parseSymbol(node.name)?.role === 'trial' ? 1 : 0;
    const degrees = node.operands.map((operand) => nodeToDegree.get(operand)!);
    const highest = Math.max(0, ...degrees);
    const operator = node.kind === 'operation' ? node.operator : undefined;
    if (highest === 0 || operator === '+' || operator === '-' || operator === 'negate')
      return highest;
    if (operator === '*') return degrees.reduce((a, b) => a + b);
    if ((operator === '/' && degrees[1] === 0) || (operator === '?:' && degrees[0] === 0))
      return highest;
    return Infinity;
  };
  const nodeToDegree = new Map<Expression, number>();
  for (const node of nodesOf(integrand)) nodeToDegree.set(node, degreeOf(node));
  return nodeToDegree.get(integrand)! <= 1;
}

/** The terms of an integrand that hold a derivative in time. */
export function rateTerms(integrand: Expression): Expression {
  const rates = [...symbolsOf([integrand], 'trial')].filter(([, symbol]) => symbol.rate);
  return sum(...rates.map(([name]) => product(differentiate(integrand, name), variable(name))));
}
