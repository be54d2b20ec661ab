import { inputError, type Expression } from '@slabwise/core';
import { operatorRule } from './operators.js';
import { operandsOf } from './traverse.js';

const DEEPEST_TREE = 500;
const nodeToDepth = /* @__PURE__ */ new WeakMap<Expression, number>();

/** Refuses what is not a tree, or is too deep, or is a constant that is not finite. */
export function checkTree(tree: Expression): Expression {
  measureDepth(tree, 1);
  if (tree.kind === 'constant' && !Number.isFinite(tree.value)) {
    throw inputError(
      `the value is ${tree.value}, not a finite number. Look for a division by 0, or the root or logarithm of a negative number.`,
      { code: 'not-finite' },
    );
  }
  return tree;
}

/** The limit also ends the search in an object that holds itself. */
function measureDepth(node: Expression, level: number): number {
  let depth = nodeToDepth.get(node);
  if (level + (depth ?? 1) - 1 > DEEPEST_TREE) {
    throw inputError(
      `the formula is too deep: with its names expanded, it passes the limit of ${DEEPEST_TREE} operations inside one another. Shorten the chain.`,
    );
  }
  if (depth !== undefined) return depth;
  if (!isNode(node)) throw inputError('expected a number, or a formula such as 2*sin(x).');
  if (node.kind === 'operation') operatorRule(node.operator, node.operands.length);
  depth = 1;
  for (const operand of operandsOf(node)) {
    depth = Math.max(depth, 1 + measureDepth(operand, level + 1));
  }
  nodeToDepth.set(node, depth);
  return depth;
}

function isNode(node: Expression | null | undefined): boolean {
  switch (node?.kind) {
    case 'constant':
      return typeof node.value === 'number';
    case 'variable':
      return typeof node.name === 'string';
    case 'operation':
      return Array.isArray(node.operands);
    case 'external':
      return (
        typeof node.evaluate === 'function' &&
        Array.isArray(node.operands) &&
        node.operands.every((_, i) => node.scales?.[i] > 0)
      );
    default:
      return false;
  }
}
