import { inputError, type Expression } from '@slabwise/core';
import { apply, constant, product, sum } from '@slabwise/expression';

export type Scalar = Expression | number;
export type Vector = readonly Scalar[];
/** A matrix is a list of rows. */
export type Tensor = Scalar | readonly Tensor[];
/** A tensor of the same rank, with formulas as entries. */
export type Like<T> = T extends readonly (infer Item)[] ? Like<Item>[] : Expression;

export function isScalar(tensor: Tensor): tensor is Scalar {
  return !Array.isArray(tensor);
}

export function toExpression(scalar: Scalar): Expression {
  if (Number.isNaN(scalar) || (typeof scalar === 'string' && String(scalar).includes('[object'))) {
    throw inputError(
      "JavaScript's operators do not work on the terms of a form. Use times, add, subtract and divide, or text such as formula('exp(u)', { u }).",
    );
  }
  if (typeof scalar === 'number') return constant(scalar);
  if (typeof scalar?.kind === 'string') return scalar;
  throw inputError(
    Array.isArray(scalar)
      ? 'a form has a vector where it needs a scalar. Contract it with dot or inner.'
      : scalar === undefined
        ? 'a form has undefined where it needs a scalar. Look for a missing argument or option.'
        : `a form has a ${typeof scalar} where it needs a scalar. Wrap text and functions in formula().`,
  );
}

/** Combines tensors of one shape, entry by entry. */
export function entrywise(
  tensors: readonly Tensor[],
  combine: (...entries: Expression[]) => Tensor,
): Tensor {
  if (tensors.every(isScalar)) return combine(...tensors.map(toExpression));
  const lists = tensors as (readonly Tensor[])[];
  if (lists.some((list) => isScalar(list) || list.length !== lists[0].length)) {
    throw inputError('a form combines values of different shapes, such as a scalar and a vector.');
  }
  return lists[0].map((_, k) =>
    entrywise(
      lists.map((list) => list[k]),
      combine,
    ),
  );
}

export function add<T extends Tensor>(first: T, ...terms: (T | Like<T> | Scalar)[]): Like<T> {
  return entrywise([first, ...(terms as Tensor[])], sum) as Like<T>;
}

/** The first, less all the others. */
export function subtract<T extends Tensor>(
  left: T,
  ...right: [T | Like<T> | Scalar, ...(T | Like<T> | Scalar)[]]
): Like<T> {
  return entrywise([left, ...(right as Tensor[])], (a, ...rest) =>
    apply('-', a, sum(...rest)),
  ) as Like<T>;
}

export function negate<T extends Tensor>(tensor: T): Like<T> {
  return entrywise([tensor], (entry) => apply('negate', entry)) as Like<T>;
}

/** A product of scalars. The last factor may be a vector or a matrix. */
export function times<T extends Tensor>(...factors: [...Scalar[], T]): Like<T> {
  const scalars = (factors.slice(0, -1) as Scalar[]).map(toExpression);
  return entrywise([factors.at(-1)!], (entry) => product(...scalars, entry)) as Like<T>;
}

export function divide<T extends Tensor>(tensor: T, ...divisors: [Scalar, ...Scalar[]]): Like<T> {
  return entrywise([tensor], (entry) =>
    apply('/', entry, product(...divisors.map(toExpression))),
  ) as Like<T>;
}

/** The sum of the products of all matching entries. */
export function inner(left: Tensor, right: Tensor): Expression {
  const products: Expression[] = [];
  entrywise([left, right], (a, b) => products.push(product(a, b)));
  return sum(...products);
}

/** Vector times vector, or matrix times vector. */
export function dot<T extends Tensor>(left: readonly T[], right: Vector): Like<T> {
  if (isScalar(left) || isScalar(left[0])) return inner(left, right) as Like<T>;
  return left.map((row) => dot(row as readonly Tensor[], right)) as Like<T>;
}

/** Swaps the rows and the columns of a matrix. */
export function transpose(matrix: readonly Vector[]): Expression[][] {
  if (isScalar(matrix) || matrix.some((row) => isScalar(row)))
    throw inputError('transpose needs a matrix, such as the gradient of a vector.');
  return matrix[0].map((_, column) => matrix.map((row) => toExpression(row[column])));
}

export function norm(tensor: Tensor): Expression {
  return apply('sqrt', inner(tensor, tensor));
}

export function max(first: Scalar, ...others: Scalar[]): Expression {
  return [first, ...others].map(toExpression).reduce((a, b) => apply('max', a, b));
}
