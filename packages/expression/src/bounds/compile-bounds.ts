import type { Expression } from '@slabwise/core';
import { evaluateNode } from '../evaluate.js';
import { createProgram, type Inputs, type Instruction } from '../program.js';
import { doubt, MAY_BE_UNDEFINED, store, type IntervalRule, type Registers } from './registers.js';
import { intervalRule } from './rules.js';
import { sampledRule } from './sampled.js';

/** `continuous` is certain. The others say that some part of a formula may jump, or be NaN. */
export type Regularity = 'continuous' | 'discontinuous' | 'undefined';

/** Sets out[2k] and out[2k + 1] to bounds on output k over a box of the varying inputs. */
export type BoundsKernel = (
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  out: Float64Array,
) => Regularity;

const DOUBT_TO_REGULARITY: readonly Regularity[] = ['continuous', 'discontinuous', 'undefined'];

interface Step {
  readonly rule: IntervalRule;
  readonly out: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

const registerOf = (position: number): number => 2 * position + 1;

/**
 * Interval arithmetic that allocates nothing. The result takes the uniform values first. Bounds
 * are never NaN, and hold up to round-off wherever the formula is defined. Those of an external
 * are estimates from samples.
 */
export function compileBounds(
  outputs: readonly Expression[],
  inputs: Inputs,
): (uniform: ArrayLike<number>) => BoundsKernel {
  const { instructions, results } = createProgram(outputs, inputs);
  const loads: { input: number; out: number }[] = [];
  const steps: Step[] = [];
  instructions.forEach(({ node, operands, varying, input }, position) => {
    if (!varying || node.kind === 'constant') return;
    const out = registerOf(position);
    if (node.kind === 'variable') return void loads.push({ input, out });
    const sources = operands.map(registerOf);
    const [a = 0, b = 0, c = 0] = sources;
    const rule =
      node.kind === 'external'
        ? sampledRule(node, sources)
        : intervalRule(node.operator, sources.length);
    steps.push({ rule, out, a, b, c });
  });
  const resultRegisters = results.map(registerOf);

  return (uniform) => {
    const registers = uniformRegisters(instructions, uniform);
    const uniformDoubt = registers[0];
    return (lower, upper, out) => {
      registers[0] = uniformDoubt;
      for (const load of loads) store(registers, load.out, lower[load.input], upper[load.input]);
      for (const step of steps) step.rule(registers, step.out, step.a, step.b, step.c);
      for (let k = 0; k < resultRegisters.length; k++) {
        out[2 * k] = registers[resultRegisters[k]];
        out[2 * k + 1] = registers[resultRegisters[k] + 1];
      }
      return DOUBT_TO_REGULARITY[registers[0]];
    };
  };
}

function uniformRegisters(
  instructions: readonly Instruction[],
  uniform: ArrayLike<number>,
): Registers {
  const registers = new Float64Array(registerOf(instructions.length));
  const values = new Float64Array(instructions.length);
  instructions.forEach(({ node, operands, varying, input }, position) => {
    if (varying) return;
    const known = operands.map((operand) => values[operand]);
    const value = node.kind === 'variable' ? uniform[input] : evaluateNode(node, known);
    values[position] = value;
    store(registers, registerOf(position), value, value);
    if (!Number.isFinite(value)) doubt(registers, MAY_BE_UNDEFINED);
  });
  return registers;
}
