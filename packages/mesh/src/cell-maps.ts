import type { Mesh } from '@slabwise/core';

const origin = /* @__PURE__ */ new Float64Array(3);
const zero = /* @__PURE__ */ new Float64Array(3);

/** Maps points (x0, y0, x1, y1, ...) to a cell's reference coordinates. `out` may be `points`. */
export function toReference(
  mesh: Mesh,
  cell: number,
  points: ArrayLike<number>,
  out: Float64Array,
): void {
  mesh.origin(cell, origin);
  mapAffinely(mesh.dimension, origin, mesh.form(cell).inverse, zero, points, out);
}

/** The inverse of `toReference`. `out` may be `points`. */
export function toPhysical(
  mesh: Mesh,
  cell: number,
  points: ArrayLike<number>,
  out: Float64Array,
): void {
  mesh.origin(cell, origin);
  mapAffinely(mesh.dimension, zero, mesh.form(cell).jacobian, origin, points, out);
}

/** Writes a cell's centre of mass. */
export function cellCentre(mesh: Mesh, cell: number, out: Float64Array): void {
  const { dimension } = mesh;
  const { jacobian } = mesh.form(cell);
  const share = mesh.cellShape === 'cube' ? 1 / 2 : 1 / (dimension + 1);
  mesh.origin(cell, origin);
  for (let row = 0; row < dimension; row++) {
    let sum = 0;
    for (let axis = 0; axis < dimension; axis++) sum += jacobian[row * dimension + axis] * share;
    out[row] = sum + origin[row];
  }
}

/** Takes each point x to matrix (x - from) + to. */
function mapAffinely(
  dimension: number,
  from: Float64Array,
  matrix: Float64Array,
  to: Float64Array,
  points: ArrayLike<number>,
  out: Float64Array,
): void {
  for (let at = 0; at < points.length; at += dimension) {
    const x = points[at] - from[0];
    const y = points[at + 1] - from[1];
    if (dimension === 2) {
      out[at] = matrix[0] * x + matrix[1] * y + to[0];
      out[at + 1] = matrix[2] * x + matrix[3] * y + to[1];
    } else {
      const z = points[at + 2] - from[2];
      out[at] = matrix[0] * x + matrix[1] * y + matrix[2] * z + to[0];
      out[at + 1] = matrix[3] * x + matrix[4] * y + matrix[5] * z + to[1];
      out[at + 2] = matrix[6] * x + matrix[7] * y + matrix[8] * z + to[2];
    }
  }
}
