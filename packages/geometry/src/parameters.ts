import {
  formatNumber,
  formatPath,
  inputError,
  isSlabwiseError,
  type Expression,
  type Formula,
  type Path,
  type SlabwiseError,
} from '@slabwise/core';
import { compilePoint, differentiate, evaluate, formula, variablesOf } from '@slabwise/expression';

/** A parameter that is below 0 by less than this share of its terms is taken to be 0. */
const ROUND_OFF = 16 * Number.EPSILON;

/** Some numbers at one instant, with their derivatives in time. */
export interface State {
  readonly values: Float64Array;
  readonly rates: Float64Array;
}

/** Numbers that may depend on time. */
export interface Parameter {
  readonly expressions: readonly Expression[];
  readonly moving: boolean;
  /** NaN stands for those that move, so a comparison finds only what is wrong at all times. */
  readonly fixed: State;
  at(time: number): State;
}

/**
 * An error in an option. At creation it has the option's path. Later nobody could tell whose
 * options those are, so the message names the shape and the time.
 */
export function refusal(shape: string, path: Path, message: string, time?: number): SlabwiseError {
  if (time === undefined) return inputError(message, { path });
  const place = `${formatPath([shape, ...path])} at t = ${formatNumber(time)}`;
  return inputError(`${place}: ${message}`, { time });
}

/** How far round-off may have moved a value. */
export function slack({ values, rates }: State, index: number, time = 0): number {
  const drift = Math.abs(rates[index] * time);
  return ROUND_OFF * (Math.abs(values[index]) + (Number.isFinite(drift) ? drift : 0));
}

export function readFormula(input: Formula, variables: readonly string[], path: Path): Expression {
  try {
    return formula(input, variables);
  } catch (error) {
    throw isSlabwiseError(error) ? Object.assign(error, { path }) : error;
  }
}

export function scalar(shape: string, path: Path, input: Formula): Parameter {
  return parameter(shape, [input], () => path);
}

export function vector(
  shape: string,
  path: Path,
  inputs: readonly Formula[],
  dimension?: number,
): Parameter {
  checkLength(inputs, path, dimension);
  return parameter(shape, inputs, (index) => [...path, index]);
}

export function checkLength(inputs: readonly unknown[], path: Path, dimension?: number): void {
  const length = Array.isArray(inputs) ? inputs.length : undefined;
  if (dimension ? length === dimension : length === 2 || length === 3) return;
  const has = length === undefined ? 'this is not a list' : `it has ${length}`;
  throw inputError(`give a list of ${dimension ?? '2 or 3'} coordinates; ${has}.`, { path });
}

export function parameter(
  shape: string,
  inputs: readonly Formula[],
  pathOf: (index: number) => Path,
): Parameter {
  const expressions = inputs.map((input, index) => readFormula(input, ['t'], pathOf(index)));
  const count = expressions.length;
  const moves = expressions.map((expression) => variablesOf(expression).size > 0);
  const fixed = {
    values: Float64Array.from(expressions, (one, index) => (moves[index] ? NaN : evaluate(one))),
    rates: new Float64Array(count),
  };
  if (!moves.includes(true)) return { expressions, moving: false, fixed, at: () => fixed };

  const rates = expressions.map((expression) => differentiate(expression, 't'));
  const kernel = compilePoint([...expressions, ...rates], { varying: ['t'], uniform: [] })([]);
  function at(time: number): State {
    const out = new Float64Array(2 * count);
    kernel([time], out);
    const values = out.subarray(0, count);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return { values, rates: out.subarray(count) };
    const message = `the value is ${values[bad]}. Give a formula that is finite at all times.`;
    throw Object.assign(refusal(shape, pathOf(bad), message, time), { code: 'not-finite' });
  }
  return { expressions, moving: true, fixed, at };
}
