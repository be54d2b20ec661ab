import type { Body } from '../packing/frame.js';

/** The corners of each face of a cell, in the turn that makes its normal point outwards. */
// prettier-ignore
const FACE_CORNERS: Readonly<Record<number, readonly number[]>> = {
  2: [2, 0, 1, 3, 0, 1, 3, 2],
  3: [0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6],
};

/** Every face of every cell. Those of a cell are consecutive. */
export interface Faces {
  readonly perCell: number;
  readonly cornerCount: number;
  readonly corners: Int32Array;
  /** The sum of the corners, then the phase. Being whole, it is equal for faces that coincide. */
  readonly keys: Int32Array;
  /** Outward, and as long as the face is large. */
  readonly normals: Float32Array;
  readonly areas: Float32Array;
}

export function listFaces({ dimension, points, cells, pointToPhase }: Body): Faces {
  const [perCell, cornerCount, width] = [2 * dimension, 2 ** (dimension - 1), 2 ** dimension];
  const local = FACE_CORNERS[dimension];
  const count = (cells.length / width) * perCell;
  const corners = new Int32Array(count * cornerCount);
  for (let first = 0, at = 0; first < cells.length; first += width)
    for (let k = 0; k < local.length; k++) corners[at++] = cells[first + local[k]];

  const keys = new Int32Array(4 * count);
  const normals = new Float32Array(3 * count);
  const areas = new Float32Array(count);
  const writeNormal = dimension === 2 ? writeEdgeNormal : writeQuadrilateralNormal;
  for (let face = 0; face < count; face++) {
    for (let k = face * cornerCount; k < (face + 1) * cornerCount; k++)
      for (let axis = 0; axis < 3; axis++) keys[4 * face + axis] += points[3 * corners[k] + axis];
    if (pointToPhase) keys[4 * face + 3] = pointToPhase[corners[face * cornerCount]];
    writeNormal(points, corners, face, normals);
    areas[face] = lengthAt(normals, 3 * face);
  }
  return { perCell, cornerCount, corners, keys, normals, areas };
}

export function lengthAt(vectors: Float32Array, at: number): number {
  return Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
}

function writeEdgeNormal(
  points: Int32Array,
  corners: Int32Array,
  face: number,
  normals: Float32Array,
): void {
  const from = 3 * corners[2 * face];
  const to = 3 * corners[2 * face + 1];
  normals[3 * face] = points[to + 1] - points[from + 1];
  normals[3 * face + 1] = points[from] - points[to];
}

/** Half the cross product of the diagonals, which holds where a side has collapsed too. */
function writeQuadrilateralNormal(
  points: Int32Array,
  corners: Int32Array,
  face: number,
  normals: Float32Array,
): void {
  const a = 3 * corners[4 * face];
  const b = 3 * corners[4 * face + 1];
  const c = 3 * corners[4 * face + 2];
  const d = 3 * corners[4 * face + 3];
  for (let axis = 0; axis < 3; axis++) {
    const i = (axis + 1) % 3;
    const j = (axis + 2) % 3;
    normals[3 * face + axis] =
      ((points[c + i] - points[a + i]) * (points[d + j] - points[b + j]) -
        (points[c + j] - points[a + j]) * (points[d + i] - points[b + i])) /
      2;
  }
}
