import type { Expression } from '@slabwise/core';
import { constantValue } from './build.js';

import { operatorRule } from './operators.js';
import { createProgram, smallExponent, type Inputs, type Instruction } from './program.js';

/** For each i below `count`, sets out[k][i] to output k at the values varying[j][i]. It says whether all are finite. */
export type Kernel = (
  count: number,
  varying: readonly Float64Array[],
  uniform: Float64Array,
  out: readonly Float64Array[],
) => boolean;

/** Sets out[k] to output k. */
export type PointKernel = (varying: ArrayLike<number>, out: Float64Array) => void;

/** A longer program keeps its values in an array, since so many locals could overflow the stack. */
const MOST_LOCALS = 4000;

/** Compiles formulas for many points at a time. Both branches of `?:` are evaluated. */
export function compile(outputs: readonly Expression[], inputs: Inputs): Kernel {
  const code = generate(outputs, inputs, (input) => `varying${input}[i]`);
  return code.link(`return (count, varying, uniform, out) => {
    ${code.once}
    ${code.inputs.map((input) => `const varying${input} = varying[${input}];`).join('\n')}
    ${outputs.map((_, k) => (code.spilled ? '' : `const out${k} = out[${k}];`)).join('\n')}
    let faults = 0;
    for (let i = 0; i < count; i++) {
      ${code.each}
      ${code.store((k) => (code.spilled ? `out[${k}][i]` : `out${k}[i]`))}
      ${code.results.map((result) => `faults += ${result} - ${result};`).join('\n')}
    }
    return faults === 0;
  };`);
}

/** Compiles formulas for one point at a time. The result takes the uniform values first. */
export function compilePoint(
  outputs: readonly Expression[],
  inputs: Inputs,
): (uniform: ArrayLike<number>) => PointKernel {
  const code = generate(outputs, inputs, (input) => `varying[${input}]`);
  return code.link(`return (uniform) => {
    ${code.once}
    return (varying, out) => {
      ${code.each}
      ${code.store((k) => `out[${k}]`)}
    };
  };`);
}

interface Code {
  /** The statements that need only uniform inputs. */
  readonly once: string;
  readonly each: string;
  /** The varying inputs that are read. */
  readonly inputs: readonly number[];
  readonly spilled: boolean;
  /** The outputs that are not plainly finite. */
  readonly results: readonly string[];
  store(target: (output: number) => string): string;
  /** Runs a function body that has these statements in it. */
  link<Result>(body: string): Result;
}

/** The code holds only numbers and our own words: inputs and functions go by position. */
function generate(
  outputs: readonly Expression[],
  inputs: Inputs,
  readVarying: (input: number) => string,
): Code {
  const { instructions, results } = createProgram(outputs, inputs);
  const spilled = instructions.length + outputs.length > MOST_LOCALS;
  const functions: unknown[] = [];

  function reference(position: number): string {
    const { node } = instructions[position];
    if (node.kind === 'constant') return `(${Number(node.value)})`;
    return spilled ? `memory[${position}]` : `value${position}`;
  }

  function call(callee: unknown, operands: readonly string[]): string {
    if (!functions.includes(callee)) functions.push(callee);
    return `function${functions.indexOf(callee)}(${operands.join(', ')})`;
  }

  function rightSide({ node, operands, varying, input }: Instruction): string {
    const references = operands.map(reference);
    if (node.kind === 'external') return call(node.evaluate, references);
    if (node.kind !== 'operation') return varying ? readVarying(input) : `uniform[${input}]`;
    const rule = operatorRule(node.operator, operands.length);
    const exponent = smallExponent(node);
    return (
      unrolledPower(references[0], exponent) ??
      rule.code?.(...references) ??
      call(rule.evaluate, references)
    );
  }

  const once = spilled ? [`const memory = new Float64Array(${instructions.length});`] : [];
  const each: string[] = [];

  instructions.forEach((instruction, position) => {
    if (instruction.node.kind === 'constant') return;
    const value = rightSide(instruction);
    const statement = `${spilled ? '' : 'const '}${reference(position)} = ${value};`;
    (instruction.varying ? each : once).push(statement);
  });
  const prelude = functions.map((_, i) => `const function${i} = functions[${i}];`).join('\n');
  return {
    once: once.join('\n'),
    each: each.join('\n'),
    inputs: instructions.flatMap(({ varying, input }) => (varying && input >= 0 ? [input] : [])),
    spilled,
    results: [...new Set(results)]
      .filter((result) => !Number.isFinite(constantValue(instructions[result].node)))
      .map(reference),
    store: (target) =>
      results.map((result, k) => `${target(k)} = ${reference(result)};`).join('\n'),
    link: (body) => new Function('functions', `'use strict';\n${prelude}\n${body}`)(functions),
  };
}

function unrolledPower(base: string, exponent?: number): string | undefined {
  if (exponent === undefined) return undefined;
  const factors = Array.from({ length: Math.abs(exponent) }, () => base).join(' * ');
  return exponent > 0 ? factors : `1 / (${factors})`;
}
