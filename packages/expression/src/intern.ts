import type { Expression } from '@slabwise/core';
import { fold } from './traverse.js';

/** Gives a function that maps equal trees, and equal parts of trees, to one and the same object. */
export function createInterner(): (expression: Expression) => Expression {
  const keyToNode = new Map<string, Expression>();
  const nodeToInterned = new WeakMap<Expression, Expression>();
  const identities = new Map<object, number>();

  function identify(thing: object): number {
    if (!identities.has(thing)) identities.set(thing, identities.size);
    return identities.get(thing)!;
  }

  function keyOf(node: Expression, operands: readonly Expression[]): string {
    if (node.kind === 'constant') return `constant ${node.value}`;
    if (node.kind === 'variable') return `variable ${node.name}`;
    const numbers = operands.map(identify);
    if (node.kind === 'external') return `${identify(node.evaluate)} ${node.scales} ${numbers}`;
    if (node.operator === '+' || node.operator === '*') numbers.sort((a, b) => a - b);
    return `${node.operator} ${numbers}`;
  }

  function intern(node: Expression, operands: Expression[]): Expression {
    const key = keyOf(node, operands);
    if (!keyToNode.has(key)) keyToNode.set(key, 'operands' in node ? { ...node, operands } : node);
    return keyToNode.get(key)!;
  }

  return (expression) => fold(expression, intern, nodeToInterned);
}
