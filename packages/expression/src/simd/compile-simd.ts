import type { Expression } from '@slabwise/core';
import { operatorRule } from '../operators.js';
import { createProgram, smallExponent, type Inputs, type Instruction } from '../program.js';
import { sineAndCosine } from './elementary.js';
import * as wasm from './encoding.js';
import { pairOperation, unrolledPower } from './operations.js';
import { Writer } from './writer.js';

/** A WebAssembly memory, with a way to put numbers in it that gives their offset in doubles. */
export interface SimdHost {
  readonly memory: WebAssembly.Memory;
  store(numbers: ArrayLike<number>): number;
}

/**
 * Evaluates the first `pairs` pairs of points, one at least. `table` is the address of a list of addresses: those
 * of each varying input's values, then of each output's. It gives 1 if an output is not finite or an
 * angle is huge, and the outputs must then be found another way.
 */
export type SimdKernel = (pairs: number, table: number, ...uniform: number[]) => number;

/** Engines limit the locals of a function, and optimise a huge one slowly. */
const MOST_INSTRUCTIONS = 2000;
/** The routine's first parameters. The uniform inputs follow. */
const [POOL, POSITION, PAIRS, TABLE, FIRST_UNIFORM] = [0, 1, 2, 3, 4];
const [PAIR_BYTES, ADDRESS_BYTES] = [16, 4];

/**
 * What `compile` does, two points at a time, as WebAssembly: that needs no warming up, and threads share it.
 * It gives nothing for very long formulas. `used` lists the varying inputs that the kernel reads.
 */
export function compileSimd(
  outputs: readonly Expression[],
  inputs: Inputs,
  host: SimdHost,
): { kernel: SimdKernel; used: number[] } | undefined {
  const { instructions, results } = createProgram(outputs, inputs);
  if (instructions.length > MOST_INSTRUCTIONS) return undefined;
  const writer = new Writer(FIRST_UNIFORM + inputs.uniform.length, wasm.get(POOL));
  const translation = new Translation(writer);
  const [once, each]: wasm.Code[][] = [[], []];
  for (const instruction of instructions) {
    writer.statements = instruction.varying ? each : once;
    translation.add(instruction);
  }
  writer.statements = each;
  results.forEach((result, output) => {
    const value = translation.values[result];
    each.push(wasm.storePair(addressIn(inputs.varying.length + output), value));
    writer.addFault(wasm.pair('sub', value, value));
  });
  const advance = (local: number, step: number): wasm.Code =>
    wasm.set(local, wasm.addIntegers(wasm.get(local), wasm.integer(step)));

  const bytes = wasm.encodeModule({
    parameters: [...Array(FIRST_UNIFORM).fill(wasm.I32), ...inputs.uniform.map(() => wasm.F64)],
    pairLocals: writer.localCount,
    body: [
      once,
      wasm.doWhile([each, advance(POSITION, PAIR_BYTES), advance(PAIRS, -1)], wasm.get(PAIRS)),
      wasm.pair('anyTrue', writer.faults),
    ],
    arities: translation.arities,
  });
  const imports = {
    host: { ...translation.functions, memory: host.memory } as object as WebAssembly.ModuleImports,
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);
  const pool = Float64Array.BYTES_PER_ELEMENT * host.store(writer.constants);
  return {
    kernel: (exports.run as (...numbers: number[]) => number).bind(undefined, pool, 0),
    used: instructions.flatMap(({ varying, input }) => (varying && input >= 0 ? [input] : [])),
  };
}

/** Of the pair at hand, in the given line of the table. */
function addressIn(line: number): wasm.Code {
  return wasm.addIntegers(
    wasm.loadInteger(wasm.get(TABLE), ADDRESS_BYTES * line),
    wasm.get(POSITION),
  );
}

/** The code holds only numbers and our own words: inputs and functions go by position. */
class Translation {
  /** For each instruction so far, the code that reads its result. */
  readonly values: wasm.Code[] = [];
  readonly functions: ((...operands: number[]) => number)[] = [];
  readonly arities: number[] = [];
  private readonly angleToWaves = new Map<wasm.Code, ReturnType<typeof sineAndCosine>>();

  constructor(private readonly writer: Writer) {}

  add(instruction: Instruction): void {
    const { node } = instruction;
    const { writer } = this;
    this.values.push(
      node.kind === 'constant'
        ? writer.constant(Number(node.value))
        : writer.keep(this.translate(instruction)),
    );
  }

  private translate({ node, operands: positions, varying, input }: Instruction): wasm.Code {
    const { writer, angleToWaves } = this;
    const operands = positions.map((position) => this.values[position]);
    const [first] = operands;
    if (node.kind === 'external') return this.callForEach(node.evaluate, operands);
    if (node.kind !== 'operation')
      return varying
        ? wasm.loadPair(addressIn(input))
        : wasm.pair('splat', wasm.get(FIRST_UNIFORM + input));
    const { evaluate } = operatorRule(node.operator, operands.length);
    if (node.operator === 'sin' || node.operator === 'cos') {
      if (!angleToWaves.has(first)) angleToWaves.set(first, sineAndCosine(writer, first));
      return angleToWaves.get(first)![node.operator];
    }
    const exponent = smallExponent(node);
    if (exponent !== undefined) return unrolledPower(writer, first, exponent);
    return pairOperation(writer, node.operator, operands) ?? this.callForEach(evaluate, operands);
  }

  private callForEach(
    callee: (...operands: number[]) => number,
    operands: readonly wasm.Code[],
  ): wasm.Code {
    const index = this.functions.push(callee) - 1;
    this.arities.push(operands.length);
    const [first, second] = [0, 1].map((lane) =>
      wasm.call(
        index,
        operands.map((operand) => wasm.lane(operand, lane)),
      ),
    );
    return wasm.joinLanes(first, second);
  }
}
