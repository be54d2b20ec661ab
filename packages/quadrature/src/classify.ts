import type { Mesh, Region, Solid } from '@slabwise/core';
import { cornerCount } from './cell/cell-geometry.js';
import type { Box } from './polytopes/polytope.js';

/** Boxes grow by this many tolerances, to keep the surfaces that coincide with their sides. */
export const PADDING = 4;

/**
 * Visits each cell that is not certain to be outside, with the solid's region there. Unless that is
 * `true`, `box` is the cell's bounding box until the visit ends.
 */
export function classify(
  mesh: Mesh,
  solid: Solid,
  tolerance: number,
  visit: (cell: number, region: Region, box: Box) => void,
): void {
  const { dimension } = mesh;
  const [lower, upper, low, high] = [0, 1, 2, 3].map(() => new Float64Array(dimension).fill(NaN));
  const box = { lower, upper };
  const corners = new Float64Array(dimension * cornerCount(mesh));
  let latest: Region = false;
  // The last box of a descent is often the cell's own, so its answer is kept.
  const localise = (): Region => {
    let known = true;
    for (let axis = 0; axis < dimension; axis++) {
      const [least, most] = [lower[axis] - PADDING * tolerance, upper[axis] + PADDING * tolerance];
      known &&= least === low[axis] && most === high[axis];
      low[axis] = least;
      high[axis] = most;
    }
    return known ? latest : (latest = solid.localise(low, high));
  };
  mesh.traverse(
    (from, to) => {
      for (let axis = 0; axis < dimension; axis++) {
        lower[axis] = from[axis];
        upper[axis] = to[axis];
      }
      const region = localise();
      return typeof region === 'boolean' ? region : undefined;
    },
    (cell, verdict) => {
      if (verdict === undefined) {
        mesh.corners(cell, corners);
        enclose(corners, box);
      }
      const region = verdict ?? localise();
      if (region) visit(cell, region, box);
    },
  );
}

function enclose(points: Float64Array, { lower, upper }: Box): void {
  for (let axis = 0; axis < lower.length; axis++) {
    lower[axis] = upper[axis] = points[axis];
    for (let at = axis + lower.length; at < points.length; at += lower.length) {
      if (points[at] < lower[axis]) lower[axis] = points[at];
      if (points[at] > upper[axis]) upper[axis] = points[at];
    }
  }
}
