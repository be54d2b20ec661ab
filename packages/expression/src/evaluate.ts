import { inputError, unknownName, type Expression } from '@slabwise/core';
import { operatorRule } from './operators.js';
import { fold } from './traverse.js';

/** Interprets the tree. For many points, `compile` is far faster. */
export function evaluate(
  expression: Expression,
  values: Readonly<Record<string, number>> = {},
): number {
  return fold<number>(expression, (node, operands) => {
    if (node.kind !== 'variable') return evaluateNode(node, operands);
    if (Object.hasOwn(values, node.name)) return values[node.name];
    throw inputError(unknownName('variable', node.name, Object.keys(values)));
  });
}

export function evaluateNode(
  node: Exclude<Expression, { kind: 'variable' }>,
  operands: readonly number[],
): number {
  if (node.kind === 'constant') return node.value;
  if (node.kind === 'external') return node.evaluate(...operands);
  return operatorRule(node.operator, operands.length).evaluate(...operands);
}
