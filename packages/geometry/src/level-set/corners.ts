import type { Expression } from '@slabwise/core';
import { apply, constant, product, sum } from '@slabwise/expression';
import type { Junction } from '../region.js';
import { dependsOnSpace } from './kinks.js';

/** The set where a formula is negative, in terms of the sets where simpler ones are. */
export type Outline =
  | { readonly kind: 'negative'; readonly expression: Expression }
  | { readonly kind: Junction; readonly members: readonly Outline[] };

/** Shared subtrees could otherwise unfold into exponentially many members. */
const MOST_JUNCTIONS = 2000;

/** Turns the outermost min, max and abs into unions and intersections. */
export function findCorners(root: Expression): Outline {
  let junctions = 0;

  /** The outline of factor * node + shift, where the shift does not depend on space. */
  function descend(node: Expression, factor: number, shift: Expression): Outline | undefined {
    if (node.kind !== 'operation' || !dependsOnSpace(node)) return undefined;
    const { operator } = node;
    const [a, b] = node.operands;
    switch (operator) {
      case 'negate':
        return descend(a, -factor, shift);
      case '+':
      case '-': {
        const second = operator === '+' ? factor : -factor;
        if (!dependsOnSpace(b)) return descend(a, factor, sum(shift, product(second, b)));
        return dependsOnSpace(a) ? undefined : descend(b, second, sum(shift, product(factor, a)));
      }
      case '*':
        return a.kind === 'constant' ? descend(b, factor * a.value, shift) : undefined;
      case '/':
        return b.kind === 'constant' ? descend(a, factor / b.value, shift) : undefined;
      case 'min':
      case 'max':
      case 'abs': {
        if (++junctions > MOST_JUNCTIONS) return undefined;
        const kind = (operator === 'min') === factor > 0 ? 'union' : 'intersection';
        const members = [a, b ?? apply('negate', a)].flatMap((operand) => {
          const member = outline(operand, factor, shift);
          return member.kind === kind ? member.members : [member];
        });
        return { kind, members };
      }
      default:
        return undefined;
    }
  }

  function outline(node: Expression, factor: number, shift: Expression): Outline {
    return (
      descend(node, factor, shift) ?? {
        kind: 'negative',
        expression: sum(product(factor, node), shift),
      }
    );
  }

  return outline(root, 1, constant(0));
}
