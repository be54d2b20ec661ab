import { CellStatus, type Mesh, type Region, type Solid } from '@slabwise/core';
import { cornerCount } from './cell/cell-geometry.js';
import type { Box } from './polytopes/polytope.js';

/** Boxes grow by this many tolerances, to keep the surfaces that coincide with their sides. */
export const PADDING = 4;

/**
 * Marks the cells that are certain to be inside. Visits those in doubt, with the solid's region
 * there. `box` and `corners` are the cell's until the visit ends.
 */
export function classify(
  mesh: Mesh,
  solid: Solid,
  tolerance: number,
  status: Uint8Array,
  visit: (cell: number, region: Region, box: Box, corners: Float64Array) => void,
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
      const least = lower[axis] - PADDING * tolerance;
      const most = upper[axis] + PADDING * tolerance;
      known &&= least === low[axis] && most === high[axis];
      low[axis] = least;
      high[axis] = most;
    }
    return known ? latest : (latest = solid.localise(low, high));
  };
  const examine = (cell: number): boolean => {
    mesh.corners(cell, corners);
    enclose(corners, box);
    const region = localise();
    if (typeof region !== 'boolean') visit(cell, region, box, corners);
    return region === true;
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
      if (verdict ?? examine(cell)) status[cell] = CellStatus.interior;
    },
  );
}

function enclose(points: Float64Array, { lower, upper }: Box): void {
  for (let axis = 0; axis < lower.length; axis++) {
    let least = points[axis];
    let most = least;
    for (let at = axis + lower.length; at < points.length; at += lower.length) {
      if (points[at] < least) least = points[at];
      if (points[at] > most) most = points[at];
    }
    lower[axis] = least;
    upper[axis] = most;
  }
}
