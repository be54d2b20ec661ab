import type { BoundaryRule, Mesh, Rule } from '@slabwise/core';
import { toPhysical } from '@slabwise/mesh';
import { faceGradient, faceNormal, isOnFace } from './cell/cell-geometry.js';
import { dot } from './polytopes/polytope.js';
import { referenceRule } from './reference-rule.js';

/** A physical rule on a whole cell, cut or not. */
export function cellRule(mesh: Mesh, cell: number, degree: number): Rule {
  const reference = referenceRule(mesh.cellShape, mesh.dimension, degree);
  const points = new Float64Array(reference.points.length);
  toPhysical(mesh, cell, reference.points, points);
  const referenceVolumes = mesh.cellShape === 'cube' ? 1 : mesh.dimension * (mesh.dimension - 1);
  return { points, weights: scaled(reference.weights, referenceVolumes * mesh.form(cell).volume) };
}

const corners = /* @__PURE__ */ new Float64Array(24);

/** A physical rule on a whole face of a cell, and the unit normal that points out of that cell. */
export function faceRule(
  mesh: Mesh,
  cell: number,
  face: number,
  degree: number,
): Rule & { readonly normal: number[] } {
  const { cellShape, dimension } = mesh;
  const reference = referenceRule(cellShape, dimension - 1, degree);
  mesh.corners(cell, corners);
  const starts: number[] = [];
  for (let corner = 0; starts.length < dimension; corner++) {
    if (isOnFace(cellShape, corner, face)) starts.push(corner * dimension);
  }
  const points = new Float64Array(dimension * reference.weights.length);
  for (let index = 0; index < reference.weights.length; index++) {
    for (let axis = 0; axis < dimension; axis++) {
      const first = corners[starts[0] + axis];
      let shift = 0;
      for (let edge = 0; edge < dimension - 1; edge++) {
        const share = reference.points[index * (dimension - 1) + edge];
        shift += share * (corners[starts[edge + 1] + axis] - first);
      }
      points[index * dimension + axis] = first + shift;
    }
  }
  const gradient = faceGradient(mesh, cell, face);
  const cubeVolumes = cellShape === 'cube' ? 1 : dimension * (dimension - 1);
  const scale = cubeVolumes * mesh.form(cell).volume * Math.sqrt(dot(gradient, gradient));
  const normal = faceNormal(mesh, cell, face);
  return { points, weights: scaled(reference.weights, scale), normal };
}

/** The boundary of a cell that lies wholly in the domain. */
export function wallRules(mesh: Mesh, cell: number, degree: number): BoundaryRule[] {
  const rules: BoundaryRule[] = [];
  for (let face = 0; face < mesh.faceCount; face++) {
    if (mesh.neighbour(cell, face) >= 0) continue;
    const { points, weights, normal } = faceRule(mesh, cell, face, degree);
    const names = ['all', ...mesh.wallNames(cell, face)];
    const normals = new Float64Array(points.length);
    for (let at = 0; at < normals.length; at++) normals[at] = normal[at % normal.length];
    rules.push({ points, weights, names, normals, speeds: new Float64Array(weights.length) });
  }
  return rules;
}

function scaled(weights: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(weights.length);
  for (let index = 0; index < weights.length; index++) result[index] = factor * weights[index];
  return result;
}
