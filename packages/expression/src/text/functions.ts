import type { Expression, Operator } from '@slabwise/core';
import { apply, chain } from '../build.js';

// prettier-ignore
export const FUNCTION_NAMES: readonly string[] = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh', 'exp', 'log',
  'sqrt', 'abs', 'sign', 'min', 'max', 'hypot', 'pow', 'floor', 'erf',
];

/** Other languages' names, which are too far from ours for a guess by spelling. */
const FOREIGN_TO_OURS: Readonly<Record<string, string>> = {
  ln: 'log(x)',
  log10: 'log(x)/log(10)',
  log2: 'log(x)/log(2)',
  arcsin: 'asin(x)',
  arccos: 'acos(x)',
  arctan: 'atan(x)',
  arctan2: 'atan2(y, x)',
  ceil: '-floor(-x)',
  round: 'floor(x + 0.5)',
  mod: 'a - b*floor(a/b)',
  erfc: '1 - erf(x)',
  cot: '1/tan(x)',
  sech: '1/cosh(x)',
  if: 'condition ? a : b',
};

export function replacementFor(name: string): string | undefined {
  return Object.hasOwn(FOREIGN_TO_OURS, name) ? FOREIGN_TO_OURS[name] : undefined;
}

/** Undefined for a function that takes any number of arguments but none. */
export function arityOf(name: string): number | undefined {
  if (name === 'min' || name === 'max' || name === 'hypot') return undefined;
  return name === 'atan2' || name === 'pow' ? 2 : 1;
}

export function callFunction(name: string, operands: readonly Expression[]): Expression {
  if (name === 'min' || name === 'max') return chain(name, operands);
  if (name !== 'hypot') return apply(name === 'pow' ? '^' : (name as Operator), ...operands);
  const squares = operands.map((operand) => apply('^', operand, 2));
  return apply('sqrt', chain('+', squares));
}
