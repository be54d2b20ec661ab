import type { Mesh, Rule } from '@slabwise/core';
import { toPhysical } from '@slabwise/mesh';
import { referenceRule } from '@slabwise/quadrature';

/** A physical rule on a whole cell, cut or not. */
export function cellRule(mesh: Mesh, cell: number, degree: number): Rule {
  const reference = referenceRule(mesh.cellShape, mesh.dimension, degree);
  const points = new Float64Array(reference.points.length);
  toPhysical(mesh, cell, reference.points, points);
  return { points, weights: summingTo(reference.weights, mesh.form(cell).volume) };
}

/** A physical rule on a whole face of a cell, and the unit normal that points out of that cell. */
export function faceRule(
  mesh: Mesh,
  cell: number,
  face: number,
  degree: number,
): Rule & { readonly normal: number[] } {
  const { dimension, cellShape } = mesh;

  const onFace = referenceRule(cellShape, dimension - 1, degree);
  const { corner, edges } = referenceFace(mesh, face);
  const reference = Float64Array.from({ length: onFace.weights.length * dimension }, (_, k) => {
    const [point, axis] = [Math.floor(k / dimension), k % dimension];
    return edges.reduce(
      (x, edge, j) => x + onFace.points[point * (dimension - 1) + j] * edge[axis],
      corner[axis],
    );
  });
  const points = new Float64Array(reference.length);
  toPhysical(mesh, cell, reference, points);
  const area =
    mesh.form(cell).volume *
    Math.hypot(...heightGradient(mesh, cell, face)) *
    (cellShape === 'cube' ? 1 : dimension);
  return { points, weights: summingTo(onFace.weights, area), normal: faceNormal(mesh, cell, face) };
}

/** The unit normal that points out of the cell. */
export function faceNormal(mesh: Mesh, cell: number, face: number): number[] {
  const gradient = heightGradient(mesh, cell, face);
  const length = Math.hypot(...gradient);
  return gradient.map((entry) => entry / length);
}

/** The gradient of the coordinate that rises by 1 across the cell towards a face. Its length is 1 / height. */
function heightGradient(mesh: Mesh, cell: number, face: number): number[] {
  const { inverse } = mesh.form(cell);
  const { outward } = referenceFace(mesh, face);
  return outward.map((_, axis) =>
    outward.reduce((total, entry, k) => total + entry * inverse[k * mesh.dimension + axis], 0),
  );
}

function referenceFace({ cellShape, dimension }: Mesh, face: number): ReferenceFace {
  return (cellShape === 'cube' ? cubeFace : simplexFace)(dimension, face);
}

interface ReferenceFace {
  readonly corner: number[];
  readonly edges: number[][];
  readonly outward: number[];
}

function unitVector(dimension: number, axis: number, length = 1): number[] {
  return Array.from({ length: dimension }, (_, k) => (k === axis ? length : 0));
}

function cubeFace(dimension: number, face: number): ReferenceFace {
  const [axis, side] = [face >> 1, face & 1];
  const edges = Array.from({ length: dimension }, (_, k) => unitVector(dimension, k)).toSpliced(
    axis,
    1,
  );
  return {
    corner: unitVector(dimension, axis, side),
    edges,
    outward: unitVector(dimension, axis, 2 * side - 1),
  };
}

function simplexFace(dimension: number, face: number): ReferenceFace {
  const [corner, ...others] = Array.from({ length: dimension + 1 }, (_, k) =>
    unitVector(dimension, k - 1),
  ).toSpliced(face, 1);
  const edges = others.map((vertex) => vertex.map((x, axis) => x - corner[axis]));
  return {
    corner,
    edges,
    outward: face === 0 ? corner.map(() => 1) : unitVector(dimension, face - 1, -1),
  };
}

function summingTo(weights: Float64Array, total: number): Float64Array {
  const scale = total / weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight * scale);
}
