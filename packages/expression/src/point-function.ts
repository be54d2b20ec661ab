import { inputError, type Expression, type PointFunction } from '@slabwise/core';
import { constant, variable } from './build.js';

export const COORDINATES: readonly string[] = ['x', 'y', 'z', 't'];

/** A distance and a duration over which plain functions change little, such as a cell and a slab. */
export interface Scales {
  readonly lengthScale: number;
  readonly timeScale: number;
}

/**
 * An external of the coordinates among `variables`. A missing z or t is 0. A missing x or y is
 * NaN, so a function that should not depend on position cannot do so unnoticed.
 */
export function fromPointFunction(
  pointFunction: PointFunction,
  variables: readonly string[],
  { lengthScale, timeScale }: Scales,
): Expression {
  const names = COORDINATES.filter((name) => variables.includes(name));
  const [x, y, z, t] = COORDINATES.map((name) => names.indexOf(name));

  function evaluate(...values: number[]): number {
    const value: unknown = pointFunction({
      x: x < 0 ? NaN : values[x],
      y: y < 0 ? NaN : values[y],
      z: z < 0 ? 0 : values[z],
      t: t < 0 ? 0 : values[t],
    });
    if (typeof value === 'number') return value;
    throw inputError(
      `a function given as a formula returned a value of type ${typeof value}. Return a number, as ({ x, y }) => x * y does.`,
    );
  }

  if (names.length === 0) return constant(evaluate());
  const scales = names.map((name) => (name === 't' ? timeScale : lengthScale));
  return { kind: 'external', evaluate, operands: names.map(variable), scales };
}
