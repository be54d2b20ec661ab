import type { BoundaryRule, Cut } from '@slabwise/core';

/**
 * False for a cut cell with several parts. Otherwise it writes the part's volume, and then the integral
 * of the normal over its boundary, walls apart: the way that it faces.
 */
export function summarise(cut: Cut, cell: number, out: Float64Array): boolean {
  return cut.summarise?.(cell, out) || summariseRules(cut, cell, out);
}

function summariseRules(cut: Cut, cell: number, out: Float64Array): boolean {
  const parts = cut.parts(cell);
  if (parts.length > 1) return false;
  const { volume, boundaries } = parts[0];
  out[0] = volume;
  out[1] = out[2] = out[3] = 0;
  for (let index = 0; index < boundaries.length; index++) {
    const rule = boundaries[index];
    if (!rule.names.includes('walls')) addNormals(rule, cut.mesh.dimension, out);
  }
  return true;
}

function addNormals(
  { weights, normals }: BoundaryRule,
  dimension: number,
  out: Float64Array,
): void {
  for (let axis = 0; axis < dimension; axis++) {
    let total = 0;
    for (let k = 0; k < weights.length; k++) total += weights[k] * normals[k * dimension + axis];
    out[1 + axis] += total;
  }
}
