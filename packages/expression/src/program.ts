import { inputError, unknownName, type Expression } from '@slabwise/core';
import { constantValue } from './build.js';
import { createInterner } from './intern.js';
import { fold } from './traverse.js';

/** The variables of some formulas, in the order in which their values will be given. */
export interface Inputs {
  /** Those that differ from point to point. */
  readonly varying: readonly string[];
  /** Those that many points share. What depends only on them is computed once. */
  readonly uniform: readonly string[];
}

export interface Instruction {
  readonly node: Expression;
  /** The positions of earlier instructions. */
  readonly operands: readonly number[];
  readonly varying: boolean;
  /** For a variable, its position among the varying or the uniform inputs. */
  readonly input: number;
}

/** Straight-line code in which no value is computed twice. */
export interface Program {
  readonly instructions: readonly Instruction[];
  /** The instruction that gives each output. */
  readonly results: readonly number[];
}

export function createProgram(outputs: readonly Expression[], inputs: Inputs): Program {
  const instructions: Instruction[] = [];

  function append(node: Expression, operands: number[]): number {
    if (node.kind !== 'variable') {
      const varying = operands.some((operand) => instructions[operand].varying);
      return instructions.push({ node, operands, varying, input: -1 }) - 1;
    }
    const varying = inputs.varying.includes(node.name);
    const input = (varying ? inputs.varying : inputs.uniform).indexOf(node.name);
    if (input < 0) {
      throw inputError(unknownName('variable', node.name, [...inputs.varying, ...inputs.uniform]));
    }
    return instructions.push({ node, operands, varying, input }) - 1;
  }

  const intern = createInterner();
  const nodeToPosition = new Map<Expression, number>();
  const results = outputs.map((output) => fold(intern(output), append, nodeToPosition));
  return { instructions, results };
}

const LARGEST_UNROLLED_POWER = 8;

/** The exponent of a power that is quicker as a product. */
export function smallExponent(node: Expression): number | undefined {
  if (node.kind !== 'operation' || node.operator !== '^') return undefined;
  const exponent = constantValue(node.operands[1]) ?? 0;
  const isSmall = Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_UNROLLED_POWER;
  return isSmall && exponent !== 0 ? exponent : undefined;
}
