import { dot, fixedPlane, type Plane } from '../plane.js';
import { coplanarTolerance } from './flatness.js';
import { cross, liesWithin, type Ring } from './rings.js';
import { Fragment } from './splits.js';
import { triangleOf } from './topology.js';
import type { Welded } from './weld.js';

/**
 * Each triangle as a fragment, unless it has no area. A flat face gets the plane of its largest
 * triangle throughout, so that all cells agree on where it lies.
 */
export function wholeFragments(
  welded: Welded,
  coordinates: Float64Array,
  roundOff: number,
  scale: number,
): { fragments: (Fragment | undefined)[]; coplanar: number } {
  const { topology } = welded;
  const fragments = Array.from({ length: topology.count }, (_, triangle) => {
    // Spreading would box each number.
    const ring: number[] = [];
    for (let k = 0; k < 9; k++) ring.push(coordinates[9 * triangle + k]);
    const plane = planeOf(ring, roundOff);
    return plane && new Fragment(plane, ring, ring);
  });
  const noise = coplanarTolerance(welded, (triangle) => fragments[triangle]?.plane.plane, scale);
  const coplanar = Math.max(roundOff, noise);

  const areas = Float64Array.from(fragments, (fragment) => fragment?.area ?? 0);
  const taken = new Uint8Array(topology.count);
  for (const seed of [...areas.keys()].toSorted((a, b) => areas[b] - areas[a])) {
    const plane = fragments[seed]?.plane;
    if (taken[seed] || !plane) continue;
    taken[seed] = 1;
    const face = [seed];
    for (const triangle of face) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const next = triangleOf(topology.sideToNext[side]);
        const ring = fragments[next]?.ring;
        if (taken[next] || !ring || !liesWithin(ring, plane.plane, coplanar)) continue;
        taken[next] = 1;
        fragments[next] = new Fragment(plane, ring, ring);
        face.push(next);
      }
    }
  }
  return { fragments, coplanar };
}

/** None for a triangle that is narrower than the tolerance. */
function planeOf(ring: Ring, tolerance: number): Plane | undefined {
  const edges = [0, 3, 6].map((at) => {
    const next = (at + 3) % 9;
    return [ring[next] - ring[at], ring[next + 1] - ring[at + 1], ring[next + 2] - ring[at + 2]];
  });
  const longest = edges.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  const across = edges[longest === edges[0] ? 1 : 0];
  // With the part along the longest edge taken out first, even a needle lies in its plane.
  const share = dot(across, longest) / dot(longest, longest);
  for (let axis = 0; axis < 3; axis++) across[axis] -= share * longest[axis];
  if (!(dot(across, across) > tolerance * tolerance)) return undefined;
  const direction = cross(longest, across);
  const length = Math.sqrt(dot(direction, direction));
  const normal = new Float64Array(3);
  for (let axis = 0; axis < 3; axis++) normal[axis] = direction[axis] / length;
  return fixedPlane(normal, dot(normal, ring));
}
