import type { Expression, Operator } from '@slabwise/core';
import {
  apply,
  constant,
  constantValue,
  isZero,
  match,
  product,
  sum,
  toExpression,
  type Operand,
  type Operation,
} from './build.js';
import { partialDerivative } from './differences.js';
import { COORDINATES } from './point-function.js';
import { fold, variablesOf, withOperands } from './traverse.js';

/**
 * Added under the root of a sum of squares r^2. It changes nothing but at r = 0, where r then has
 * a slope of 0 instead of 0/0.
 */
const NEGLIGIBLE_SQUARE = 1e-200;
// prettier-ignore
const PIECEWISE_CONSTANT: readonly Operator[] =
  ['<', '<=', '>', '>=', '==', '!=', '&&', '||', '!', 'sign', 'floor'];

interface Dual {
  readonly value: Expression;
  readonly slope: Expression;
  readonly isSumOfSquares?: boolean;
}

/** The partial derivative. Jumps add nothing, and a kink takes the slope of one side or 0. */
export function differentiate(expression: Expression, name: string): Expression {
  if (!variablesOf(expression).has(name)) return constant(0);
  return differentiateWith(expression, (other) => (other === name ? 1 : undefined));
}

/** The chain rule, given each variable's own derivative. Undefined stands for 0. */
export function differentiateWith(
  expression: Expression,
  derivativeOf: (name: string) => Operand | undefined,
): Expression {
  return fold<Dual>(expression, (node, operands) => {
    if (node.kind === 'variable') {
      return { value: node, slope: toExpression(derivativeOf(node.name) ?? 0) };
    }
    const isSumOfSquares = sumsSquares(node, operands);
    const slopes = operands.map((operand) => operand.slope);
    const flat = node.kind === 'operation' && PIECEWISE_CONSTANT.includes(node.operator);
    if (node.kind === 'constant' || flat || slopes.every(isZero)) {
      return { value: node, slope: constant(0), isSumOfSquares };
    }
    if (isGuardedDistance(node)) return { value: operands[0].value, slope: slopes[0] };
    const values = operands.map((operand) => operand.value);
    if (isRoot(node) && operands[0].isSumOfSquares) values[0] = sum(values[0], NEGLIGIBLE_SQUARE);
    const value = withOperands(node, values);
    if (node.kind === 'operation') {
      return { value, slope: slopeOf(node, value, values, slopes), isSumOfSquares };
    }
    const external = { ...node, operands: values };
    const terms = slopes.map((slope, i) => times(partialDerivative(external, i), slope));
    return { value, slope: sum(...terms) };
  }).slope;
}

function sumsSquares(node: Expression, [a, b]: readonly Dual[]): boolean | undefined {
  if (match(node, '^')) return (constantValue(b.value) ?? 1) % 2 === 0;
  if (match(node, '+')) return a.isSumOfSquares && b.isSumOfSquares;
  if (match(node, '*')) return a.isSumOfSquares || b.isSumOfSquares;
  return match(node, '/') && a.isSumOfSquares;
}

/**
 * A second derivative of a distance drops the guard. It may be truly infinite at r = 0, which the
 * guard would pass off as a large number.
 */
function isGuardedDistance(node: Expression): boolean {
  const terms = match(node, '+');
  if (!terms || constantValue(terms[1]) !== NEGLIGIBLE_SQUARE) return false;
  return [...variablesOf(node)].every((name) => COORDINATES.includes(name));
}

function isRoot(node: Expression): boolean {
  const power = match(node, '^');
  if (!power) return match(node, 'sqrt') !== undefined;
  const exponent = constantValue(power[1]) ?? 0;
  return exponent > 0 && !Number.isInteger(exponent);
}

/** Applies a linear map to a slope. A branch that is 0 stays 0 even where the map is infinite. */
function mapSlope(slope: Expression, map: (slope: Expression) => Expression): Expression {
  const branches = match(slope, '?:');
  if (!branches?.some(isZero)) return map(slope);
  const [condition, a, b] = branches;
  return apply('?:', condition, isZero(a) ? 0 : map(a), isZero(b) ? 0 : map(b));
}

function times(factor: Operand, slope: Expression): Expression {
  return mapSlope(slope, (branch) => product(factor, branch));
}

function over(slope: Expression, divisor: Operand): Expression {
  return mapSlope(slope, (branch) => apply('/', branch, divisor));
}

function square(operand: Expression): Expression {
  return apply('^', operand, 2);
}

function slopeOf(
  { operator }: Operation,
  value: Expression,
  [a, b]: readonly Expression[],
  [da, db, dc]: readonly Expression[],
): Expression {
  switch (operator) {
    case '+':
    case '-':
      return combineSlopes(operator, da, db);
    case 'negate':
      return times(-1, da);
    case '*':
      return sum(times(b, da), times(a, db));
    case '/':
      return over(combineSlopes('-', da, times(value, db)), b);
    case '^': {
      const byBase = product(b, apply('^', a, apply('-', b, 1)));
      const byExponent = apply('?:', apply('==', a, 0), 0, product(value, apply('log', a)));
      return sum(isZero(da) ? 0 : times(byBase, da), isZero(db) ? 0 : times(byExponent, db));
    }
    case '?:':
      return apply('?:', a, db, dc);
    // A tie goes to the side that is constant, which keeps sqrt(max(x, 0)) finite there.
    case 'min':
      return apply('?:', apply(isZero(da) ? '<=' : '<', a, b), da, db);
    case 'max':
      return apply('?:', apply(isZero(da) ? '>=' : '>', a, b), da, db);
    case 'atan2': {
      const turn = apply('-', product(b, da), product(a, db));
      return over(turn, sum(square(a), square(b), NEGLIGIBLE_SQUARE));
    }
    case 'log':
      return over(da, a);
    case 'sqrt':
      return over(times(0.5, da), value);
    default:
      return times(outerSlope(operator, a, value), da);
  }
}

/** Adds or subtracts slopes, keeping a lone one in the form that `mapSlope` knows. */
function combineSlopes(operator: '+' | '-', da: Expression, db: Expression): Expression {
  return isZero(da) && operator === '-' ? times(-1, db) : apply(operator, da, db);
}

/** f'(a), given the value f(a). */
function outerSlope(operator: Operator, a: Expression, value: Expression): Expression {
  switch (operator) {
    case 'sin':
      return apply('cos', a);
    case 'cos':
      return apply('negate', apply('sin', a));
    case 'tan':
      return sum(1, square(value));
    case 'asin':
    case 'acos':
      return apply('/', operator === 'asin' ? 1 : -1, apply('sqrt', apply('-', 1, square(a))));
    case 'atan':
      return apply('/', 1, sum(1, square(a)));
    case 'sinh':
      return apply('cosh', a);
    case 'cosh':
      return apply('sinh', a);
    case 'tanh':
      return apply('-', 1, square(value));
    case 'exp':
      return value;
    case 'abs':
      return apply('sign', a);
    case 'erf':
      return product(2 / Math.sqrt(Math.PI), apply('exp', apply('negate', square(a))));
    default:
      throw new TypeError(`"${operator}" has no derivative.`);
  }
}
