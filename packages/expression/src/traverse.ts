import type { Expression } from '@slabwise/core';
import { apply, toExpression, type Operand } from './build.js';

interface Memo<Result> {
  has(node: Expression): boolean;
  get(node: Expression): Result | undefined;
  set(node: Expression, result: Result): unknown;
}

export function operandsOf(node: Expression): readonly Expression[] {
  return node.kind === 'operation' || node.kind === 'external' ? node.operands : [];
}

/**
 * Computes a result for each node from those of its operands, left to right. A shared node is
 * visited once, and there is no recursion, so neither sharing nor depth can blow up.
 */
export function fold<Result>(
  root: Expression,
  visit: (node: Expression, results: Result[]) => Result,
  memo: Memo<Result> = new Map(),
): Result {
  const stack = [root];
  while (stack.length > 0) {
    const height = stack.length;
    const node = stack[height - 1];
    if (!memo.has(node)) {
      const operands = operandsOf(node);
      for (let i = operands.length - 1; i >= 0; i--) {
        if (!memo.has(operands[i])) stack.push(operands[i]);
      }
      if (stack.length > height) continue;
      const results = operands.map((operand) => memo.get(operand)!);
      memo.set(node, visit(node, results));
    }
    stack.pop();
  }
  return memo.get(root)!;
}

/** The node with other operands, simplified. It is the same object if they are the same. */
export function withOperands(node: Expression, operands: readonly Expression[]): Expression {
  if (node.kind === 'constant' || node.kind === 'variable') return node;
  if (operands.every((operand, i) => operand === node.operands[i])) {
    return node;
  }
  return node.kind === 'external' ? { ...node, operands } : apply(node.operator, ...operands);
}

/**
 * Rebuilds a tree from the leaves up. `replace` sees each node once, with its rebuilt operands,
 * and returns what takes its place, or undefined to keep its operation.
 */
export function transform(
  expression: Expression,
  replace: (node: Expression, operands: readonly Expression[]) => Operand | undefined,
): Expression {
  return fold<Expression>(expression, (node, operands) =>
    toExpression(replace(node, operands) ?? withOperands(node, operands)),
  );
}

/** Replaces variables all at once: the replacements are not searched in turn. */
export function substitute(
  expression: Expression,
  replacement: (name: string) => Operand | undefined,
): Expression {
  return transform(expression, (node) =>
    node.kind === 'variable' ? replacement(node.name) : undefined,
  );
}

/** Every node once, each after its operands. */
export function nodesOf(expression: Expression): Expression[] {
  const nodes: Expression[] = [];
  fold(expression, (node) => nodes.push(node));
  return nodes;
}

const nodeToVariables = /* @__PURE__ */ new WeakMap<Expression, ReadonlySet<string>>();

export function variablesOf(expression: Expression): ReadonlySet<string> {
  return fold(expression, collectVariables, nodeToVariables);
}

function collectVariables(node: Expression, sets: ReadonlySet<string>[]): ReadonlySet<string> {
  if (node.kind === 'variable') return new Set([node.name]);
  const all = new Set(sets.flatMap((set) => [...set]));
  return sets.find((set) => set.size === all.size) ?? all;
}
