import { inputError, type Expression, type PointFunction } from '@slabwise/core';
import { constant, variable } from './build.js';

export const COORDINATES: readonly string[] = ['x', 'y', 'z', 't'];

/** A change of u over which a plain function is taken to change little. */
const SOLUTION_SCALE = 1 / 16;

/** A distance and a duration over which plain functions change little, such as a cell and a slab. */
export interface Scales {
  readonly lengthScale: number;
  readonly timeScale: number;
}

/** What a function gets if it does not depend on the solution. */
class Place {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
    readonly t: number,
  ) {}

  get u(): number {
    throw inputError(
      'this function reads u. Only a coefficient may, and it must do so at every call, as ({ u }) => u * u does.',
    );
  }
}

/** One call shows whether a function makes its equation nonlinear. */
function readsSolution(pointFunction: PointFunction): boolean {
  let isRead = false;
  try {
    pointFunction({
      x: 0,
      y: 0,
      z: 0,
      t: 0,
      get u(): number {
        isRead = true;
        return 0;
      },
    });
  } catch {
    // The origin need not lie in the function's domain.
  }
  return isRead;
}

/**
 * An external of the coordinates among `variables`, and of u if it is among them and is read. A missing z
 * or t is 0. A missing x or y is NaN, so a function that should not depend on position cannot do so unnoticed.
 */
export function fromPointFunction(
  pointFunction: PointFunction,
  variables: readonly string[],
  { lengthScale, timeScale }: Scales,
): Expression {
  const names = COORDINATES.filter((name) => variables.includes(name));
  const [x, y, z, t] = COORDINATES.map((name) => names.indexOf(name));
  const u = variables.includes('u') && readsSolution(pointFunction) ? names.push('u') - 1 : -1;

  function evaluate(...values: number[]): number {
    const at = new Place(
      x < 0 ? NaN : values[x],
      y < 0 ? NaN : values[y],
      z < 0 ? 0 : values[z],
      t < 0 ? 0 : values[t],
    );
    const value: unknown = pointFunction(
      u < 0 ? at : { x: at.x, y: at.y, z: at.z, t: at.t, u: values[u] },
    );
    if (typeof value === 'number') return value;
    throw inputError(
      `a function given as a formula returned a value of type ${typeof value}. Return a number, as ({ x, y }) => x * y does.`,
    );
  }

  if (names.length === 0) return constant(evaluate());
  const scales = names.map((name) =>
    name === 't' ? timeScale : name === 'u' ? SOLUTION_SCALE : lengthScale,
  );
  return { kind: 'external', evaluate, operands: names.map(variable), scales };
}
