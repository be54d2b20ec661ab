import { inputError, unknownName, type Operator } from '@slabwise/core';
import { erf } from './erf.js';

export interface OperatorRule {
  readonly arity: number;
  readonly evaluate: (...values: number[]) => number;
  /** JavaScript for the same value, given its operands' code. Without it, `evaluate` is called. */
  readonly code?: (...operands: string[]) => string;
}

const RULES: Readonly<Record<Operator, OperatorRule>> = {
  '+': { arity: 2, evaluate: (a, b) => a + b, code: (a, b) => `${a} + ${b}` },
  '-': { arity: 2, evaluate: (a, b) => a - b, code: (a, b) => `${a} - ${b}` },
  '*': { arity: 2, evaluate: (a, b) => a * b, code: (a, b) => `${a} * ${b}` },
  '/': { arity: 2, evaluate: (a, b) => a / b, code: (a, b) => `${a} / ${b}` },
  '^': { arity: 2, evaluate: (a, b) => a ** b, code: (a, b) => `${a} ** ${b}` },
  negate: { arity: 1, evaluate: (a) => -a, code: (a) => `-${a}` },
  '<': { arity: 2, evaluate: (a, b) => +(a < b), code: (a, b) => `${a} < ${b} ? 1 : 0` },
  '<=': { arity: 2, evaluate: (a, b) => +(a <= b), code: (a, b) => `${a} <= ${b} ? 1 : 0` },
  '>': { arity: 2, evaluate: (a, b) => +(a > b), code: (a, b) => `${a} > ${b} ? 1 : 0` },
  '>=': { arity: 2, evaluate: (a, b) => +(a >= b), code: (a, b) => `${a} >= ${b} ? 1 : 0` },
  '==': { arity: 2, evaluate: (a, b) => +(a === b), code: (a, b) => `${a} === ${b} ? 1 : 0` },
  '!=': { arity: 2, evaluate: (a, b) => +(a !== b), code: (a, b) => `${a} !== ${b} ? 1 : 0` },
  '&&': { arity: 2, evaluate: (a, b) => +(a !== 0 && b !== 0) },
  '||': { arity: 2, evaluate: (a, b) => +(a !== 0 || b !== 0) },
  '!': { arity: 1, evaluate: (a) => +(a === 0) },
  '?:': {
    arity: 3,
    evaluate: (condition, a, b) => (condition !== 0 ? a : b),
    code: (condition, a, b) => `${condition} !== 0 ? ${a} : ${b}`,
  },
  sin: { arity: 1, evaluate: Math.sin },
  cos: { arity: 1, evaluate: Math.cos },
  tan: { arity: 1, evaluate: Math.tan },
  asin: { arity: 1, evaluate: Math.asin },
  acos: { arity: 1, evaluate: Math.acos },
  atan: { arity: 1, evaluate: Math.atan },
  // Adding 0 turns -0 into 0, so the angle does not depend on how a zero came about.
  atan2: { arity: 2, evaluate: (y, x) => Math.atan2(y + 0, x + 0) },
  sinh: { arity: 1, evaluate: Math.sinh },
  cosh: { arity: 1, evaluate: Math.cosh },
  tanh: { arity: 1, evaluate: Math.tanh },
  exp: { arity: 1, evaluate: Math.exp },
  log: { arity: 1, evaluate: Math.log },
  sqrt: { arity: 1, evaluate: Math.sqrt },
  abs: { arity: 1, evaluate: Math.abs },
  sign: { arity: 1, evaluate: Math.sign },
  min: { arity: 2, evaluate: Math.min },
  max: { arity: 2, evaluate: Math.max },
  floor: { arity: 1, evaluate: Math.floor },
  erf: { arity: 1, evaluate: erf },
};

/** Trees also come from JavaScript, so the operator and its operand count are checked. */
export function operatorRule(operator: Operator, operandCount: number): OperatorRule {
  if (typeof operator !== 'string' || !Object.hasOwn(RULES, operator)) {
    throw inputError(unknownName('operator', String(operator), Object.keys(RULES)));
  }
  const rule = RULES[operator];
  if (rule.arity !== operandCount) {
    throw inputError(`"${operator}" takes ${rule.arity} operand(s), but has ${operandCount}.`);
  }
  return rule;
}
