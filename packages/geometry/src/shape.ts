import {
  inputError,
  type Path,
  type Point,
  type Region,
  type Shape,
  type Solid,
} from '@slabwise/core';

export interface Nameable {
  /** A name for its boundary. */
  readonly name?: string;
}

export const EMPTY: Solid = { localise: () => false };

interface Blueprint extends Nameable {
  /** The word for it in messages. */
  readonly kind: string;
  readonly names?: readonly string[];
  readonly moving: boolean;
  readonly dimension?: number;
  /** `time` is undefined for a shape that never moves, which is built once, at creation. */
  build(time?: number): Solid;
}

export function createShape(blueprint: Blueprint): Shape {
  const { kind, name, names = [], moving, dimension } = blueprint;

  function build(time?: number): Solid {
    const solid = blueprint.build(time);
    if (dimension === undefined) return solid;
    return {
      localise(lower: Point, upper: Point): Region {
        if (lower.length === dimension) return solid.localise(lower, upper);
        throw inputError(
          `a ${dimension}D ${kind} cannot be used in ${lower.length}D. Give the domain and the mesh the same dimension.`,
          { path: ['domain'] },
        );
      },
    };
  }

  const still = moving ? undefined : build();
  const shape: Shape = { names, moving, dimension, at: (time) => still ?? build(time) };
  return name === undefined ? shape : named(name, shape);
}

/** Gives a name to the whole boundary of a shape. The names within it remain. */
export function named(name: string, shape: Shape): Shape {
  if (typeof name !== 'string' || name === '') {
    throw inputError('a name must be text that is not empty.', { path: ['name'] });
  }
  return mapRegions(shape, [name], (region) => ({ kind: 'named', name, region }));
}

/** Wraps each region that is not constant. Neighbouring boxes mostly share one, and its wrapper. */
export function mapRegions(
  shape: Shape,
  addedNames: readonly string[],
  wrap: (region: Region) => Region,
  invertsConstants = false,
): Shape {
  checkShape(shape, []);
  return {
    names: [...new Set([...addedNames, ...shape.names])],
    moving: shape.moving,
    dimension: shape.dimension,
    at(time: number): Solid {
      const solid = shape.at(time);
      let last: Region = false;
      let wrapped: Region = false;
      return {
        localise(lower: Point, upper: Point): Region {
          const region = solid.localise(lower, upper);
          if (typeof region === 'boolean') return region !== invertsConstants;
          if (region !== last) wrapped = wrap(region);
          last = region;
          return wrapped;
        },
      };
    },
  };
}

export function checkShape(shape: Shape, path: Path): void {
  if (typeof shape?.at === 'function' && Array.isArray(shape.names)) return;
  throw inputError('expected a shape, such as ball({ center, radius }) gives.', { path });
}
