import type { Point, Surface } from '@slabwise/core';
import { dot, innerPoint, type Polytope } from '../polytopes/polytope.js';
import { addInterval, boundsOver, type Field } from '../sweep/fields.js';
import { allRoots } from '../sweep/roots.js';
import type { Work } from '../sweep/work.js';

/**
 * A wall that bisection did not resolve is a ridge of its function, and the gradient points opposite
 * ways on its two flanks. This gives the same text for the points on one flank.
 */
export function flankOf(
  polytope: Polytope,
  surfaces: readonly Surface[],
): (point: Point) => string {
  const gradient = new Float64Array(polytope.dimension);
  const references = surfaces.map((surface) => {
    surface.gradient(innerPoint(polytope.vertices, 0), gradient);
    return gradient.slice();
  });
  return (point) =>
    surfaces
      .map((surface, index) => {
        surface.gradient(point, gradient);
        return dot(gradient, references[index]) > 0;
      })
      .join();
}

/** True if no field changes sign on the straight way between two points. */
export function isClearBetween(
  fields: readonly Field[],
  from: Float64Array,
  to: Float64Array,
  work: Work,
): boolean {
  const length = Math.hypot(...to.map((end, axis) => end - from[axis]));
  if (length <= work.tolerance) return true;
  const heading = to.map((end, axis) => (end - from[axis]) / length);
  const at = ([distance]: Float64Array): Float64Array =>
    from.map((start, axis) => start + distance * heading[axis]);
  return fields.every((field) => {
    const onWay: Field = {
      value: (point) => field.value(at(point)),
      noise: (point) => field.noise(at(point)),
      bounds(start, end, out) {
        const [a, b] = [at(start), at(end)];
        const [lower, upper] = [Math.min, Math.max].map((pick) =>
          a.map((x, axis) => pick(x, b[axis])),
        );
        const bounds = boundsOver(field, { lower, upper });
        out.set([bounds[0], bounds[1], 0, 0]);
        heading.forEach((share, axis) => addInterval(out, 2, share, bounds, 2 * axis + 2));
      },
    };
    const { roots } = allRoots(onWay, new Float64Array(1), 0, 0, length, {
      ...work,
      strained: false,
    });
    return roots.length === 0;
  });
}
