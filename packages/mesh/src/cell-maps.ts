import type { Mesh } from '@slabwise/core';

const origin = /* @__PURE__ */ new Float64Array(3);
const point = /* @__PURE__ */ new Float64Array(3);

/** Maps points (x0, y0, x1, y1, ...) to a cell's reference coordinates. `out` may be `points`. */
export function toReference(
  mesh: Mesh,
  cell: number,
  points: ArrayLike<number>,
  out: Float64Array,
): void {
  const { dimension } = mesh;
  const { inverse } = mesh.form(cell);
  mesh.origin(cell, origin);
  for (let start = 0; start < points.length; start += dimension) {
    for (let axis = 0; axis < dimension; axis++) point[axis] = points[start + axis] - origin[axis];
    multiply(inverse, dimension, out, start);
  }
}

/** The inverse of `toReference`. `out` may be `points`. */
export function toPhysical(
  mesh: Mesh,
  cell: number,
  points: ArrayLike<number>,
  out: Float64Array,
): void {
  const { dimension } = mesh;
  const { jacobian } = mesh.form(cell);
  mesh.origin(cell, origin);
  for (let start = 0; start < points.length; start += dimension) {
    for (let axis = 0; axis < dimension; axis++) point[axis] = points[start + axis];
    multiply(jacobian, dimension, out, start);
    for (let axis = 0; axis < dimension; axis++) out[start + axis] += origin[axis];
  }
}

/** Writes a cell's centre of mass. */
export function cellCentre(mesh: Mesh, cell: number, out: Float64Array): void {
  const { dimension } = mesh;
  point.fill(mesh.cellShape === 'cube' ? 1 / 2 : 1 / (dimension + 1));
  multiply(mesh.form(cell).jacobian, dimension, out, 0);
  mesh.origin(cell, origin);
  for (let axis = 0; axis < dimension; axis++) out[axis] += origin[axis];
}

function multiply(matrix: Float64Array, dimension: number, out: Float64Array, start: number): void {
  for (let row = 0; row < dimension; row++) {
    let sum = 0;
    for (let axis = 0; axis < dimension; axis++)
      sum += matrix[row * dimension + axis] * point[axis];
    out[start + row] = sum;
  }
}
