import type { Boundary } from '../geometry/boundary.js';
import type { Plane } from '../geometry/section.js';
import { dot } from './camera.js';
import { GLASS_COLOUR } from './colours.js';
import { sealCracks } from './cracks.js';
import type { Easel } from './easel.js';
import type { Pen } from './raster.js';

/** `open` leaves out the faces through which the eye would enter the domain. */
export type Finish = 'opaque' | 'open' | 'glass';

/** Towards the lamp: to the right, upwards, and towards the eye. */
const LAMP = [-0.35, 0.5, 0.79];

/** Draws the part of a surface that lies above a plane if `side` is 1, or below it if -1. Each corner has a value. */
export function drawSurface(
  easel: Easel,
  boundary: Boundary,
  values: Float64Array,
  plane: Plane,
  side: number,
  finish: Finish,
): void {
  const { places, normals } = boundary;
  const { axis, offset } = plane;
  const { axes } = easel.camera;
  const lamp = [0, 1, 2].map((i) => dot(LAMP, [axes[0][i], axes[1][i], axes[2][i]]));
  const brush = finish === 'glass' ? { veil: GLASS_COLOUR } : { ramp: easel.palette.ramp };
  const heightOf = (corner: number): number => side * (places[3 * corner + axis] - offset);
  for (let first = 0; first < places.length / 3; first += 4) {
    let highest = -Infinity;
    for (let k = first; k < first + 4; k++) highest = Math.max(highest, heightOf(k));
    if (highest < 0) continue;
    const entering = dot(axes[2], normals, 3 * first) + dot(axes[2], normals, 3 * first + 6) > 0;
    if (finish === 'open' && entering) continue;
    for (let k = first; k < first + 4; k++) {
      const facing = dot(axes[2], normals, 3 * k);
      const lit = Math.sign(facing) * dot(lamp, normals, 3 * k);
      // Glass shows most where the eye grazes it, which brings out its shape.
      const light =
        finish !== 'glass'
          ? 0.58 + 0.4 * lit
          : 0.05 + 0.2 * (1 - Math.abs(facing)) ** 2 + 0.04 * (1 - lit);
      easel.place(k - first, places, 3 * k, values[k], light, heightOf(k));
    }
    easel.fill(4, brush);
  }
  if (finish === 'glass') drawCreases(easel, boundary, plane, side);
  else sealCracks(easel.raster);
}

function drawCreases(
  easel: Easel,
  { places, creases }: Boundary,
  plane: Plane,
  side: number,
): void {
  const pen = easel.pen(easel.palette.ink, 0.4, 0.8);
  const isShown = (at: number): boolean => side * (places[at + plane.axis] - plane.offset) > 0;
  for (let k = 0; k < creases.length; k += 2) {
    const [a, b] = [3 * creases[k], 3 * creases[k + 1]];
    if (!isShown(a) && !isShown(b)) continue;
    for (const [end, at] of [a, b].entries()) {
      if (isShown(at)) easel.place(end, places, at);
      else easel.place(end, crossing(places, a, b, plane), 0);
    }
    easel.stroke(2, pen);
  }
}

/** Where a plane meets the line through the points that start at `a` and `b`. */
function crossing(places: Int32Array, a: number, b: number, { axis, offset }: Plane): number[] {
  const share = (offset - places[a + axis]) / (places[b + axis] - places[a + axis]);
  return [0, 1, 2].map((i) => places[a + i] + share * (places[b + i] - places[a + i]));
}

/** The boundary of a 2D body, or the curve in which a plane meets that of a 3D one. */
export function drawOutline(easel: Easel, { places }: Boundary, pen: Pen, plane?: Plane): void {
  if (!plane) {
    for (let first = 0; first < places.length / 3; first += 2) {
      for (let k = 0; k < 2; k++) easel.place(k, places, 3 * (first + k));
      easel.stroke(2, pen);
    }
    return;
  }
  const { axis, offset } = plane;
  for (let first = 0; first < places.length / 3; first += 4) {
    let count = 0;
    for (let k = 0; k < 4; k++) {
      const a = 3 * (first + k);
      const b = 3 * (first + ((k + 1) % 4));
      if (places[a + axis] < offset === places[b + axis] < offset) continue;
      easel.place(count++, crossing(places, a, b, plane), 0);
    }
    easel.stroke(count, pen);
  }
}
