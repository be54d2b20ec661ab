import type { Expression, Operator } from '@slabwise/core';
import { operatorRule } from './operators.js';

export type Operand = Expression | number;
export type Operation = Extract<Expression, { kind: 'operation' }>;
export type External = Extract<Expression, { kind: 'external' }>;

const ASSOCIATIVE: readonly Operator[] = ['+', '*', 'min', 'max', '&&', '||'];
/** Longer chains are halved, which keeps a sum of thousands of terms shallow. */
const LONGEST_CHAIN = 8;

export function constant(value: number): Expression {
  return { kind: 'constant', value: value === 0 ? 0 : value };
}

export function variable(name: string): Expression {
  return { kind: 'variable', name };
}

/** True for the constant 0, to which the builders reduce what is plainly zero. */
export function isZero(expression: Operand): boolean {
  return constantValue(toExpression(expression)) === 0;
}

export function sum(...terms: Operand[]): Expression {
  return terms.length ? chain('+', terms) : constant(0);
}

export function product(...factors: Operand[]): Expression {
  return factors.length ? chain('*', factors) : constant(1);
}

/**
 * An operation, simplified by rules that hold wherever it is finite: 0 * x is 0 whatever x is.
 * `+ * min max && ||` take any number of operands.
 */
export function apply(operator: Operator, ...given: Operand[]): Expression {
  if (given.length > 0 && given.length !== 2 && ASSOCIATIVE.includes(operator)) {
    return chain(operator, given);
  }
  const rule = operatorRule(operator, given.length);
  const operands = given.map(toExpression);
  const values = operands.map(constantValue);
  if (values.every((value) => value !== undefined)) return constant(rule.evaluate(...values));
  return simplify(operator, operands) ?? { kind: 'operation', operator, operands };
}

export function chain(operator: Operator, operands: readonly Operand[]): Expression {
  if (operands.length <= LONGEST_CHAIN) {
    return operands.map(toExpression).reduce((left, right) => apply(operator, left, right));
  }
  const half = operands.length >> 1;
  const [left, right] = [operands.slice(0, half), operands.slice(half)];
  return apply(operator, chain(operator, left), chain(operator, right));
}

export function toExpression(operand: Operand): Expression {
  return typeof operand === 'number' ? constant(operand) : operand;
}

export function constantValue(node: Expression): number | undefined {
  return node.kind === 'constant' ? node.value : undefined;
}

/** The operands of a node that has this operator. */
export function match(node: Expression, operator: Operator): readonly Expression[] | undefined {
  return node.kind === 'operation' && node.operator === operator ? node.operands : undefined;
}

const COMPARED_DEPTH = 3;

/** Looks only a few levels down, so it may miss that two large trees are equal. */
function same(a: Expression, b: Expression, depth = COMPARED_DEPTH): boolean {
  if (a === b) return true;
  if (a.kind === 'constant') return a.value === constantValue(b);
  if (a.kind === 'variable') return b.kind === 'variable' && a.name === b.name;
  if (a.kind === 'external' || depth === 0) return false;
  return match(b, a.operator)?.every((other, i) => same(a.operands[i], other, depth - 1)) ?? false;
}

function simplify(operator: Operator, [a, b, c]: readonly Expression[]): Expression | undefined {
  switch (operator) {
    case '+':
      if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
      return match(b, 'negate') && apply('-', a, apply('negate', b));
    case '-':
      if (isZero(a) || isZero(b)) return isZero(b) ? a : apply('negate', b);
      if (same(a, b)) return constant(0);
      return match(b, 'negate') && apply('+', a, apply('negate', b));
    case '*':
      if (b.kind === 'constant') return apply('*', b, a);
      if (a.kind === 'constant') return simplifyMultiple(a.value, b);
      return same(a, b) ? apply('^', a, 2) : undefined;
    case '/':
      if (isZero(a) || constantValue(b) === 1) return a;
      return constantValue(b) === -1 ? apply('negate', a) : undefined;
    case '^':
      if (b.kind === 'constant') return simplifyPower(a, b.value);
      if (constantValue(a) === Math.E) return apply('exp', b);
      return constantValue(a) === 1 ? a : undefined;
    case 'negate':
      return match(a, 'negate')?.[0];
    case 'sqrt': {
      const power = match(a, '^');
      return power && constantValue(power[1]) === 2 ? apply('abs', power[0]) : undefined;
    }
    case 'min':
    case 'max':
      return same(a, b) ? a : undefined;
    case '&&':
      return isZero(a) || isZero(b) ? constant(0) : undefined;
    case '||':
      return constantValue(a) || constantValue(b) ? constant(1) : undefined;
    case '?:':
      if (a.kind === 'constant') return a.value !== 0 ? b : c;
      return same(b, c) ? b : undefined;
    default:
      return undefined;
  }
}

function simplifyMultiple(factor: number, node: Expression): Expression | undefined {
  if (factor === 0) return constant(0);
  if (factor === 1) return node;
  if (factor === -1) return apply('negate', node);
  if (match(node, 'negate')) return apply('*', -factor, apply('negate', node));
  const inner = match(node, '*');
  if (inner?.[0].kind === 'constant') return apply('*', factor * inner[0].value, inner[1]);
  return undefined;
}

function simplifyPower(base: Expression, exponent: number): Expression | undefined {
  if (exponent === 0) return constant(1);
  if (exponent === 1) return base;
  if (exponent === 0.5) return apply('sqrt', base);
  if (exponent % 2 !== 0) return undefined;
  const radicand = match(base, 'sqrt');
  if (radicand) return apply('^', radicand[0], exponent / 2);
  const signed = match(base, 'abs') ?? match(base, 'negate');
  return signed && apply('^', signed[0], exponent);
}
