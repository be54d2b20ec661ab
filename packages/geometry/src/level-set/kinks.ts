import type { Expression, Operator } from '@slabwise/core';
import { apply, product, sum, variablesOf, type Operand } from '@slabwise/expression';
import { nodesOf } from '@slabwise/expression/internal';

/** An operation that may make a formula other than smooth. */
export interface Kink {
  readonly node: Expression;
  /** The functions whose bounds over a box tell which smooth branch applies there. */
  readonly tests: readonly Expression[];
  /** If true, the branches -1 and 1 apply where the one test is negative and positive. */
  readonly splits: boolean;
  /** A branch for the whole box, or NaN. The tests' bounds start at `at`. */
  choose(bounds: Float64Array, at: number): number;
  /** What takes the operation's place on a branch. */
  replace(operands: readonly Expression[], branch: number): Operand;
}

export function dependsOnSpace(expression: Expression): boolean {
  const variables = variablesOf(expression);
  return variables.size > (variables.has('t') ? 1 : 0);
}

/** Inner ones come before those that hold them. */
export function findKinks(expression: Expression): Kink[] {
  return nodesOf(expression).flatMap((node) => {
    if (node.kind !== 'operation' || !dependsOnSpace(node)) return [];
    const rule = kinkRule(node, node.operator, node.operands);
    return rule ? [{ node, ...rule }] : [];
  });
}

type Rule = Omit<Kink, 'node'>;

function kinkRule(
  node: Expression,
  operator: Operator,
  [a, b]: readonly Expression[],
): Rule | undefined {
  switch (operator) {
    case 'abs':
      return bySign(a, ([operand], sign) => product(sign || 1, operand));
    case 'sign':
      return bySign(a, (_, sign) => sign);
    case 'min':
      return bySign(apply('-', a, b), (operands, sign) => operands[sign < 0 ? 0 : 1]);
    case 'max':
      return bySign(apply('-', a, b), (operands, sign) => operands[sign < 0 ? 1 : 0]);
    case '<':
    case '<=':
    case '>':
    case '>=':
    case '==':
    case '!=':
      return bySign(apply('-', a, b), (_, sign) => apply(operator, sign, 0));
    case '?:':
      return bySign(a, (operands, sign) => operands[sign === 0 ? 2 : 1]);
    case '!':
      return bySign(a, (_, sign) => +(sign === 0));
    case '&&':
    case '||':
      return { ...bySign(node, (_, sign) => sign), splits: false };
    case 'floor':
      return { tests: [a], splits: false, choose: chooseStep, replace: replaceFloor };
    case 'atan2':
      return { tests: [a, b], splits: false, choose: chooseAcrossCut, replace: replaceAngle };
    default:
      return undefined;
  }
}

function bySign(test: Expression, replace: Kink['replace']): Rule {
  return { tests: [test], splits: true, choose: chooseSign, replace };
}

function chooseSign(bounds: Float64Array, at: number): number {
  const sign = Math.sign(bounds[at]);
  return sign === Math.sign(bounds[at + 1]) ? sign : NaN;
}

/** The floor itself, or half way between its two values if it takes one step in the box. */
function chooseStep(bounds: Float64Array, at: number): number {
  const [first, last] = [Math.floor(bounds[at]), Math.floor(bounds[at + 1])];
  return last - first <= 1 ? (first + last) / 2 : NaN;
}

function replaceFloor([operand]: readonly Expression[], branch: number): Operand {
  const step = Math.ceil(branch);
  return step === branch ? step : apply('-', step, apply('<', operand, step));
}

function chooseAcrossCut(bounds: Float64Array, at: number): number {
  return bounds[at] < 0 && bounds[at + 1] >= 0 && bounds[at + 3] < 0 ? 1 : NaN;
}

/** Where x < 0, the angle is a smooth function plus a jump, which can then be branched on. */
function replaceAngle([y, x]: readonly Expression[]): Operand {
  const opposite = apply('atan2', apply('negate', y), apply('negate', x));
  return sum(opposite, apply('?:', apply('<', y, 0), -Math.PI, Math.PI));
}
