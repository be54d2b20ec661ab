import type { Wall } from '../deferred.js';
import { dot } from '../plane.js';
import { triangleOf } from './topology.js';
import type { Welded } from './weld.js';

const MOST_SAMPLES = 2000;
/** These are relative to the scale. Neighbours that bend by less than this are meant to be flat. */
const NOMINALLY_FLAT = 2 ** -20;
/** Bends beyond this, such as those of floats, are far enough above round-off to be cut as given. */
const RESOLVED_BEND = 2 ** -31;
const LEAST_TOLERANCE = 2 ** -41;
/** From the bend between neighbours to the distance of any triangle from a plane in its face. */
const BEND_TO_DISTANCE = 256;

/**
 * How far from a plane a triangle may be and still share it. Where planes differ by little more than
 * round-off, that would decide over much of a cell which is on top. Merging only some of a face's
 * triangles is as bad, so the tolerance is put well above the surface's own noise, or well below it.
 */
export function coplanarTolerance(
  { points, topology }: Welded,
  planeOf: (triangle: number) => Wall | undefined,
  scale: number,
): number {
  const { edgeToSide, sideToNext } = topology;
  const bends: number[] = [];
  for (let at = 0; at < edgeToSide.length; at += Math.ceil(edgeToSide.length / MOST_SAMPLES)) {
    const plane = planeOf(triangleOf(edgeToSide[at]));
    if (!plane) continue;
    const other = sideToNext[edgeToSide[at]];
    const apex = topology.corners[3 * triangleOf(other) + ((other + 2) % 3)];
    const bend = Math.abs(dot(plane.normal, points.subarray(3 * apex)) - plane.offset) / scale;
    if (bend > Number.EPSILON && bend < NOMINALLY_FLAT) bends.push(bend);
  }
  const noise = bends.toSorted((a, b) => a - b)[bends.length >> 1] ?? 0;
  return scale * Math.max(LEAST_TOLERANCE, noise < RESOLVED_BEND ? BEND_TO_DISTANCE * noise : 0);
}
