import fc from 'fast-check';
import type { Scalar, ShapeData } from '../data.js';
import type { Setting } from './meshes.js';
import { AXES, decimals, drifting, filled, linearInTime, listOf, oneOf, tidy } from './numbers.js';

const SPEED = 0.3;

/**
 * Shapes that move about the unit square or cube for t from 0 to 1: boxes, half-spaces, balls and
 * ellipsoids, turned or not, alone or in a Boolean pair. They may be empty or in several parts.
 * With `flat`, all their boundaries are planes.
 */
export function movingShapes({
  dimension,
  flat = false,
}: Pick<Setting, 'dimension'> & { readonly flat?: boolean }): fc.Arbitrary<ShapeData> {
  const point = listOf(dimension, drifting(0.2, 0.8, SPEED));
  const halfspace = fc.record({ point, normal: directions(dimension) });
  const ball = fc.record({ center: point, radius: drifting(0.25, 0.5, 0.05) });
  const planar = [boxes(dimension), halfspace.map((options) => ({ halfspace: { ...options } }))];
  const curved = [
    ball.map((options) => ({ ball: { ...options } })),
    fc.tuple(point, listOf(dimension, decimals(0.3, 0.5))).map((parts) => ellipsoid(...parts)),
  ];
  const primitive = oneOf<ShapeData>(...planar, ...(flat ? [] : curved));
  const single = oneOf(primitive, turned(dimension, primitive, 1));
  const pair = listOf(2, single);
  return oneOf<ShapeData>(
    single,
    pair.map((union) => ({ union })),
    pair.map((intersection) => ({ intersection })),
    pair.map((difference) => ({ difference })),
  );
}

/** Their sides are tenths, so they often lie on grid lines and on each other. */
function boxes(dimension: number): fc.Arbitrary<ShapeData> {
  const side = fc.tuple(decimals(0, 0.6, 1), decimals(0.1, 0.6, 1), decimals(-SPEED, SPEED, 1));
  return listOf(dimension, side).map((sides) => ({
    box: {
      min: sides.map(([from, , speed]) => linearInTime(from, speed)),
      max: sides.map(([from, length, speed]) => linearInTime(tidy(from + length), speed)),
    },
  }));
}

function directions(dimension: number): fc.Arbitrary<number[]> {
  return listOf(dimension, fc.integer({ min: -3, max: 3 })).map((entries) =>
    entries.some((entry) => entry !== 0) ? entries : entries.with(0, 1),
  );
}

function ellipsoid(centre: readonly Scalar[], radii: readonly number[]): ShapeData {
  const squares = radii.map((radius, axis) => `((${AXES[axis]} - (${centre[axis]}))/${radius})^2`);
  return { levelset: { function: `${squares.join(' + ')} - 1` } };
}

/** Turns shapes about the middle of the unit cube, at up to `speed` radians per unit of time. */
export function turned(
  dimension: number,
  shapes: fc.Arbitrary<ShapeData>,
  speed: number,
): fc.Arbitrary<ShapeData> {
  return fc.tuple(shapes, drifting(0, 1.5, speed), directions(3)).map(([shape, angle, axis]) => ({
    move: {
      shape,
      rotate: { angle, about: filled(dimension, 0.5), ...(dimension === 3 && { axis }) },
    },
  }));
}
