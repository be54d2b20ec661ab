import type { Body } from '../packing/frame.js';
import type { OpenMesh } from '../packing/mesh.js';

/** The points whose coordinate along `axis` is `offset`. */
export interface Plane {
  readonly axis: number;
  readonly offset: number;
}

/** Flat polygons. A vertex is x, y, z and a value. */
export interface Section {
  readonly vertices: number[];
  /** Polygon k has the vertices from `starts[k]` to `starts[k + 1]`. */
  readonly starts: number[];
  readonly polygonToCell: number[];
}

/** By the number of corners of a cell: its corners in turn in 2D, and its edges' ends in 3D. */
const TURNS: Readonly<Record<number, readonly number[]>> = { 3: [0, 1, 2], 4: [0, 1, 3, 2] };
const EDGES: Readonly<Record<number, readonly number[]>> = {
  4: [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3],
  8: [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7],
};

/** The cells of a 2D body, or what a plane cuts from those of a 3D one. */
export function sectionOfBody(body: Body, values: Float64Array, plane?: Plane): Section {
  const { dimension, points, cells } = body;
  const width = 2 ** dimension;
  return sectionOf(cells.length / width, width, plane, (cell, corners, cornerValues) => {
    for (let k = 0; k < width; k++) {
      const point = cells[cell * width + k];
      for (let axis = 0; axis < 3; axis++) corners[3 * k + axis] = points[3 * point + axis];
      cornerValues[k] = values[point];
    }
  });
}

export function sectionOfMesh(mesh: OpenMesh, plane?: Plane): Section {
  return sectionOf(mesh.cellCount, mesh.cornerCount, plane, mesh.corners);
}

function sectionOf(
  cellCount: number,
  width: number,
  plane: Plane | undefined,
  load: (cell: number, corners: Float64Array, values: Float64Array) => void,
): Section {
  const section: Section = { vertices: [], starts: [0], polygonToCell: [] };
  const { vertices, starts, polygonToCell } = section;
  const corners = new Float64Array(3 * width);
  const values = new Float64Array(width);
  for (let cell = 0; cell < cellCount; cell++) {
    load(cell, corners, values);
    if (!plane) {
      for (const k of TURNS[width]) vertices.push(corners[3 * k], corners[3 * k + 1], 0, values[k]);
    } else if (isCrossed(corners, plane)) {
      for (const crossing of crossings(corners, values, plane)) vertices.push(...crossing);
    } else continue;
    starts.push(vertices.length / 4);
    polygonToCell.push(cell);
  }
  return section;
}

function isCrossed(corners: Float64Array, { axis, offset }: Plane): boolean {
  for (let k = axis + 3; k < corners.length; k += 3)
    if (corners[k] < offset !== corners[axis] < offset) return true;
  return false;
}

/** Where the plane meets a cell's edges, in turn around their centre. */
function crossings(corners: Float64Array, values: Float64Array, plane: Plane): number[][] {
  const { axis, offset } = plane;
  const edges = EDGES[values.length];
  const found: number[][] = [];
  for (let k = 0; k < edges.length; k += 2) {
    const [a, b] = [edges[k], edges[k + 1]];
    const [from, to] = [corners[3 * a + axis], corners[3 * b + axis]];
    if (from < offset === to < offset) continue;
    const mix = (start: number, end: number): number =>
      start + ((end - start) * (offset - from)) / (to - from);
    const place = [0, 1, 2].map((i) => mix(corners[3 * a + i], corners[3 * b + i]));
    found.push([...place, mix(values[a], values[b])]);
  }
  const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
  const [x, y] = [i, j].map((k) => found.reduce((sum, one) => sum + one[k], 0) / found.length);
  const angle = (vertex: readonly number[]): number => Math.atan2(vertex[j] - y, vertex[i] - x);
  return found.sort((a, b) => angle(a) - angle(b));
}
