import type { Operator } from '@slabwise/core';
import { exponential } from './elementary.js';
import { pair, type Code, type PairOperation } from './encoding.js';
import type { Writer } from './writer.js';

type Table = Partial<Record<Operator, PairOperation>>;

// prettier-ignore
const DIRECT: Table = {
  '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', negate: 'neg',
  sqrt: 'sqrt', abs: 'abs', min: 'min', max: 'max', floor: 'floor',
};
const COMPARISONS: Table = { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq', '!=': 'ne' };

/** The code of an operator on pairs, or nothing if it must be called for each number. */
export function pairOperation(
  writer: Writer,
  operator: Operator,
  operands: readonly Code[],
): Code | undefined {
  const [direct, comparison] = [DIRECT[operator], COMPARISONS[operator]];
  const [first, second, third] = operands;
  const asNumber = (mask: Code): Code => pair('and', mask, writer.constant(1));
  const versusZero = (test: PairOperation, value: Code): Code =>
    pair(test, value, writer.constant(0));
  if (direct) return pair(direct, operands);
  if (comparison) return asNumber(pair(comparison, operands));
  switch (operator) {
    case '&&':
    case '||':
      return asNumber(
        pair(operator === '&&' ? 'and' : 'or', versusZero('ne', first), versusZero('ne', second)),
      );
    case '!':
      return asNumber(versusZero('eq', first));
    case '?:':
      return pair('bitselect', second, third, versusZero('ne', first));
    case 'sign': {
      const unlessPositive = pair('bitselect', writer.constant(-1), first, versusZero('lt', first));
      return pair('bitselect', writer.constant(1), unlessPositive, versusZero('gt', first));
    }
    case 'exp':
      return exponential(writer, first);
    default:
      return undefined;
  }
}

export function unrolledPower(writer: Writer, base: Code, exponent: number): Code {
  let product = base;
  for (let k = 1; k < Math.abs(exponent); k++) product = pair('mul', product, base);
  return exponent > 0 ? product : pair('div', writer.constant(1), product);
}
