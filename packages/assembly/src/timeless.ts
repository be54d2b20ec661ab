import type { Expression } from '@slabwise/core';
import { variable, variablesOf } from '@slabwise/expression';
import { createInterner, nodesOf, transform } from '@slabwise/expression/internal';
import { COORDINATES } from './form/symbols.js';

/** These cost no more than to load a stored value. */
const CHEAP = new Set(['+', '-', '*', '/', '^', 'negate', 'abs', 'min', 'max']);

export interface TimelessSplit {
  /** The formulas, with a variable in place of each of the parts. */
  readonly rest: readonly Expression[];
  readonly nameToPart: ReadonlyMap<string, Expression>;
}

/** Takes out the costly parts that depend on the position alone, so that a slab's stages can share their values. */
export function splitTimeless(formulas: readonly Expression[]): TimelessSplit {
  const intern = createInterner();
  const costly = new Set<Expression>();
  const partToName = new Map<Expression, string>();
  const rest = formulas.map(intern).map((formula) => {
    for (const node of nodesOf(formula)) {
      if (node.kind === 'constant' || node.kind === 'variable') continue;
      if (
        node.kind === 'external' ||
        !CHEAP.has(node.operator) ||
        node.operands.some((operand) => costly.has(operand))
      )
        costly.add(node);
    }
    return transform(formula, (node) => {
      if (!costly.has(node) || ![...variablesOf(node)].every((name) => COORDINATES.includes(name)))
        return undefined;
      if (!partToName.has(node)) partToName.set(node, `#${partToName.size}`);
      return variable(partToName.get(node)!);
    });
  });
  const used = [...partToName].filter(([, name]) =>
    rest.some((formula) => variablesOf(formula).has(name)),
  );
  return { rest, nameToPart: new Map(used.map(([part, name]) => [name, part])) };
}
