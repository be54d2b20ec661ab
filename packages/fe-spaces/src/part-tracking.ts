import { CellStatus, type Part } from '@slabwise/core';
import { toReference } from '@slabwise/mesh';
import type { Instant } from './instant.js';

/** At most about this many points of a part are tried. */
const MOST_CANDIDATES = 64;

/**
 * The part of a cell at another instant that a part turns into, or -1 if it leaves the cell.
 * Overlap would be the wrong test, since a thin wall may move by more than its thickness. Instead,
 * a point deep in the part moves with the boundary nearest to it, and so stays on its side.
 */
export function trackPart(from: Instant, to: Instant, cell: number, index: number): number {
  if (to.cut.status[cell] === CellStatus.exterior) return -1;
  const part = from.cut.parts(cell)[index];
  if (!part.rule) {
    // A whole cell has no boundary to follow, so the other instant's parts are followed back.
    return to.cut
      .parts(cell)
      .findIndex(({ rule }, k) => !rule || trackPart(to, from, cell, k) >= 0);
  }
  const { mesh } = from.cut;
  const { dimension } = mesh;
  const count = part.rule.weights.length;
  const reference = new Float64Array(dimension);
  let target = -1;
  let deepest = -1;
  for (let k = 0; k < count; k += Math.ceil(count / MOST_CANDIDATES)) {
    const point = part.rule.points.slice(k * dimension, (k + 1) * dimension);
    const depth = moveWithBoundary(part, point, to.time - from.time);
    if (depth <= deepest) continue;
    toReference(mesh, cell, point, reference);
    const extent =
      mesh.cellShape === 'cube' ? Math.max(...reference) : reference.reduce((a, b) => a + b);
    if (extent > 1 || Math.min(...reference) < 0) continue;
    const found = to.cut.partAt(cell, point);
    if (found >= 0) [target, deepest] = [found, depth];
  }
  return target;
}

/** Moves the point, and returns its distance from the nearest boundary that is not a wall. */
function moveWithBoundary(part: Part, point: Float64Array, duration: number): number {
  const dimension = point.length;
  const shift = new Float64Array(dimension);
  let nearest = Infinity;
  for (const { names, points, normals, speeds } of part.boundaries) {
    if (names.includes('walls')) continue;
    for (let k = 0; k < speeds.length; k++) {
      let square = 0;
      for (let a = 0; a < dimension; a++) square += (points[k * dimension + a] - point[a]) ** 2;
      if (square >= nearest) continue;
      nearest = square;
      for (let a = 0; a < dimension; a++)
        shift[a] = duration * speeds[k] * normals[k * dimension + a];
    }
  }
  for (let a = 0; a < dimension; a++) point[a] += shift[a];
  return Math.sqrt(nearest);
}
