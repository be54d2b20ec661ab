import { inputError, type Expression } from '@slabwise/core';
import { constant, sum } from '@slabwise/expression';
import { differentiateWith } from '@slabwise/expression/internal';
import { entrywise, isScalar, type Like, type Tensor } from './algebra.js';
import { COORDINATES, parseSymbol, symbolVariable } from './symbols.js';

/** The total derivative along an axis, through coordinates and fields. Normals count as constant. */
export function partial(expression: Expression, axis: number): Expression {
  return differentiateWith(expression, (name) => {
    if (name === COORDINATES[axis]) return constant(1);
    const symbol = parseSymbol(name);
    return (
      symbol &&
      symbolVariable({
        ...symbol,
        derivative: symbol.derivative.with(axis, symbol.derivative[axis] + 1),
      })
    );
  });
}

/** The derivative that is taken `counts[axis]` times along each axis. */
export function partials(expression: Expression, counts: readonly number[]): Expression {
  let result = expression;
  counts.forEach((count, axis) => {
    for (let k = 0; k < count; k++) result = partial(result, axis);
  });
  return result;
}

function timeDerivative(expression: Expression): Expression {
  return differentiateWith(expression, (name) => {
    if (name === 't') return constant(1);
    const symbol = parseSymbol(name);
    if (symbol?.role === 'test' || symbol?.rate) {
      throw inputError(
        'dt applies once, and not to a test function. Add a field for a second derivative in time.',
      );
    }
    return symbol && symbolVariable({ ...symbol, rate: true });
  });
}

export interface Calculus {
  /** Of a vector, row i is the gradient of component i. */
  grad<T extends Tensor>(tensor: T): Like<T>[];
  /** Of a matrix, the divergence of each row. */
  div<T extends Tensor>(tensor: readonly T[]): Like<T>;
  /** Zero in a steady problem. */
  dt<T extends Tensor>(tensor: T): Like<T>;
}

export function calculus(dimension: number, steady: boolean): Calculus {
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const div = (tensor: readonly Tensor[]): Tensor => {
    if (isScalar(tensor) || (isScalar(tensor[0]) && tensor.length !== dimension)) {
      throw inputError(`div needs a vector with ${dimension} components.`);
    }
    if (!isScalar(tensor[0])) return tensor.map((row) => div(row as readonly Tensor[]));
    return sum(
      ...axes.map(
        (axis) => entrywise([tensor[axis]], (entry) => partial(entry, axis)) as Expression,
      ),
    );
  };
  return {
    grad: (tensor) => entrywise([tensor], (entry) => axes.map((axis) => partial(entry, axis))),
    div,
    dt: (tensor) => entrywise([tensor], (entry) => (steady ? constant(0) : timeDerivative(entry))),
  } as Calculus;
}
