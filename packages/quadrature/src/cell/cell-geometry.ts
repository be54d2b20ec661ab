import type { CellShape, Mesh } from '@slabwise/core';
import { dot, type Facet, type Polytope } from '../polytopes/polytope.js';
import { curvedNodes, type Accuracy } from '../sweep/accuracy.js';

export function isOnFace(cellShape: CellShape, corner: number, face: number): boolean {
  return cellShape === 'cube' ? ((corner >> (face >> 1)) & 1) === (face & 1) : corner !== face;
}

/** A bit for each face that has one of the corners whose bits are set. */
export function facesAt({ cellShape, faceCount }: Mesh, corners: number): number {
  let faces = 0;
  for (let face = 0; face < faceCount; face++) {
    if (corners & (cellShape === 'cube' ? CUBE_FACE_TO_CORNERS[face] : ~(1 << face)))
      faces |= 1 << face;
  }
  return faces;
}

const CUBE_FACE_TO_CORNERS = [0x55, 0xaa, 0x33, 0xcc, 0x0f, 0xf0];

export function cornerCount({ cellShape, dimension }: Mesh): number {
  return cellShape === 'cube' ? 1 << dimension : dimension + 1;
}

const coordinates = /* @__PURE__ */ new Float64Array(24);

function cornersOf(mesh: Mesh, cell: number): number[][] {
  const { dimension } = mesh;
  mesh.corners(cell, coordinates);
  const corners: number[][] = [];
  for (let corner = 0; corner < cornerCount(mesh); corner++) {
    const point: number[] = [];
    for (let axis = 0; axis < dimension; axis++) point.push(coordinates[corner * dimension + axis]);
    corners.push(point);
  }
  return corners;
}

/** Points outwards. Its length is one over the cell's height above the face. */
export function faceGradient(mesh: Mesh, cell: number, face: number): number[] {
  const { dimension } = mesh;
  const { inverse } = mesh.form(cell);
  const gradient: number[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    let entry = 0;
    for (let row = 0; row < dimension; row++) {
      const cube = row === face >> 1 ? 2 * (face & 1) - 1 : 0;
      const simplex = face === 0 ? 1 : row === face - 1 ? -1 : 0;
      entry += (mesh.cellShape === 'cube' ? cube : simplex) * inverse[row * dimension + axis];
    }
    gradient.push(entry);
  }
  return gradient;
}

/** The unit normal that points out of the cell. */
export function faceNormal(mesh: Mesh, cell: number, face: number): number[] {
  const gradient = faceGradient(mesh, cell, face);
  const length = Math.sqrt(dot(gradient, gradient));
  return gradient.map((entry) => entry / length);
}

export function cellPolytope(mesh: Mesh, cell: number): Polytope {
  const corners = cornersOf(mesh, cell);
  const facets: Facet[] = [];
  for (let face = 0; face < mesh.faceCount; face++) {
    const normal = faceNormal(mesh, cell, face);
    const anchor = corners.find((_, corner) => isOnFace(mesh.cellShape, corner, face))!;
    facets.push({ normal, offset: dot(normal, anchor), label: face });
  }
  const vertices = corners.map((point, corner) => ({
    point,
    facets: facets.filter(({ label }) => isOnFace(mesh.cellShape, corner, label)),
  }));
  return { dimension: mesh.dimension, facets, vertices };
}

export function isAlignedBox(mesh: Mesh, cell: number): boolean {
  if (mesh.grid) return true;
  if (mesh.cellShape !== 'cube') return false;
  const { jacobian } = mesh.form(cell);
  for (let index = 0; index < jacobian.length; index++) {
    if (index % (mesh.dimension + 1) === 0 ? jacobian[index] < 0 : jacobian[index] !== 0)
      return false;
  }
  return true;
}

/** The cell's polynomials of a degree, in physical coordinates. */
export function cellAccuracy(
  mesh: Mesh,
  cell: number,
  degree: number,
  curvedDegree = degree,
): Accuracy {
  const total = mesh.cellShape === 'cube' ? mesh.dimension * degree : degree;
  const degrees = mesh.lower.map(() => (isAlignedBox(mesh, cell) ? degree : total));
  return { polynomial: { degrees, total }, nodes: curvedNodes(curvedDegree) };
}

export function isAtWall(mesh: Mesh, cell: number): boolean {
  for (let face = 0; face < mesh.faceCount; face++) if (mesh.neighbour(cell, face) < 0) return true;
  return false;
}
