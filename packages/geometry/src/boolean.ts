import { inputError, type Shape } from '@slabwise/core';
import { joinSolids, negate, type Junction } from './region.js';
import { checkShape, mapRegions } from './shape.js';

/** The points in any of the shapes. */
export function union(shapes: readonly Shape[]): Shape {
  return combine('union', checkShapes(shapes));
}

/** The points in all of the shapes. */
export function intersection(shapes: readonly Shape[]): Shape {
  return combine('intersection', checkShapes(shapes));
}

/** The points in the first shape and in none of the others. */
export function difference(shapes: readonly Shape[]): Shape {
  const [first, ...others] = checkShapes(shapes);
  return combine('intersection', [first, ...others.map(complement)]);
}

/** The points outside a shape. */
export function complement(shape: Shape): Shape {
  return mapRegions(shape, [], negate, true);
}

function checkShapes(shapes: readonly Shape[]): readonly Shape[] {
  if (!Array.isArray(shapes) || shapes.length === 0) {
    throw inputError('give a list of one or more shapes.', { path: [] });
  }
  let expected: number | undefined;
  shapes.forEach((shape, index) => {
    checkShape(shape, [index]);
    expected ??= shape.dimension;
    if ((shape.dimension ?? expected) === expected) return;
    throw inputError(
      `this shape is ${shape.dimension}D, but an earlier one is ${expected}D. Give all one dimension.`,
      { path: [index] },
    );
  });
  return [...shapes];
}

function combine(kind: Junction, shapes: readonly Shape[]): Shape {
  return {
    names: [...new Set(shapes.flatMap((shape) => shape.names))],
    moving: shapes.some((shape) => shape.moving),
    dimension: shapes.find((shape) => shape.dimension !== undefined)?.dimension,
    at: (time) =>
      joinSolids(
        kind,
        shapes.map((shape) => shape.at(time)),
      ),
  };
}
