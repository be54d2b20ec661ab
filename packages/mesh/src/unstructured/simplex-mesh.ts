import { inputError, type CellForm, type Mesh, type Point } from '@slabwise/core';
import { CellTree } from './cell-tree.js';
import { FaceTable } from './face-table.js';
import { Simplices } from './simplices.js';
import { nameWalls } from './wall-names.js';

export interface SimplexMeshOptions {
  readonly dimension: number;
  /** The vertices: x0, y0, x1, y1, ... Some may be unused. */
  readonly points: ArrayLike<number>;
  /** `dimension + 1` vertex numbers for each cell, from 0, in any order. */
  readonly cells: ArrayLike<number>;
  /** For each name, `dimension` vertex numbers a face. Faces that are not walls are ignored. */
  readonly boundaries?: ReadonlyMap<string, ArrayLike<number>>;
}

const MOST_CELLS = 10_000_000;
/** As a barycentric coordinate. */
const ON_FACE_TOLERANCE = 1e-12;
/** How far beyond a wall, relative to its cell, there must be no other cell. */
const WALL_CLEARANCE = 1e-6;

/** A conforming mesh of triangles or tetrahedra, in either orientation. */
export function simplexMesh(options: SimplexMeshOptions): Mesh {
  checkArrays(options);
  const { dimension, boundaries = new Map() } = options;
  const simplices = new Simplices(dimension, Float64Array.from(options.points), options.cells);
  const { count, width } = simplices;
  let cellSize = Infinity;
  for (let cell = 0; cell < count; cell++) cellSize = Math.min(cellSize, simplices.form(cell).size);

  const faces = new FaceTable(simplices);
  const tree = new CellTree(simplices);
  const [lower, upper] = [[...tree.corner(0, 0)], [...tree.corner(0, 1)]];
  const { names, sideToNames } = nameWalls(simplices, faces, [lower, upper], boundaries);
  const roundOff = 8 * Number.EPSILON * Math.max(...[...lower, ...upper].map(Math.abs));
  const slack = roundOff + ON_FACE_TOLERANCE * Math.hypot(...upper.map((x, k) => x - lower[k]));
  const forms = Array.from<CellForm | undefined>({ length: count });
  const form = (cell: number): CellForm => (forms[cell] ??= simplices.form(cell));

  function holds(cell: number, point: Point): boolean {
    const { inverse } = form(cell);
    let [first, firstNoise] = [1, ON_FACE_TOLERANCE];
    for (let row = 0; row < dimension; row++) {
      let [share, noise] = [0, 0];
      for (let axis = 0; axis < dimension; axis++) {
        const slope = inverse[row * dimension + axis];
        share += slope * (point[axis] - simplices.coordinate(cell, 0, axis));
        noise += Math.abs(slope) * roundOff;
      }
      if (share < -noise - ON_FACE_TOLERANCE) return false;
      first -= share;
      firstNoise += noise;
    }
    return first >= -firstNoise;
  }

  const mesh: Mesh = {
    dimension,
    cellShape: 'simplex',
    cellCount: count,
    faceCount: width,
    lower,
    upper,
    cellSize,
    names,
    form,
    origin(cell, out) {
      for (let axis = 0; axis < dimension; axis++) out[axis] = simplices.coordinate(cell, 0, axis);
    },
    corners(cell, out) {
      for (let corner = 0, at = 0; corner < width; corner++) {
        for (let k = 0; k < dimension; k++) out[at++] = simplices.coordinate(cell, corner, k);
      }
    },
    neighbour: (cell, face) => Math.floor(faces.sideToOpposite[cell * width + face] / width),
    neighbourFace: (cell, face) => faces.sideToOpposite[cell * width + face] % width,
    wallNames: (cell, face) => sideToNames.get(cell * width + face) ?? [],
    cellsAt: (point) => tree.cellsNear(point, slack).filter((cell) => holds(cell, point)),
    traverse: tree.traverse,
  };
  for (let cell = 0; cell < count; cell++) checkConformity(mesh, simplices, cell);
  return mesh;
}

/** Neighbours lie on opposite sides of their face, and nothing lies against a wall. */
function checkConformity(mesh: Mesh, simplices: Simplices, cell: number): void {
  const { dimension, width } = simplices;
  const { inverse } = simplices.form(cell);
  for (let face = 0; face < width; face++) {
    const neighbour = mesh.neighbour(cell, face);
    if (neighbour < 0) {
      const beyond = simplices
        .centre(cell, face)
        .map((x, axis) => x + WALL_CLEARANCE * (x - simplices.coordinate(cell, face, axis)));
      if (mesh.cellsAt(beyond).every((other) => other === cell)) continue;
      const message =
        'meets a cell that does not share its vertices, so the mesh is not conforming. Remove hanging nodes, and merge parts that touch or overlap (in Gmsh: Coherence).';
      throw simplices.fault(cell, face, message);
    }
    if (neighbour < cell) continue;
    // The barycentric coordinate, for this face, of the neighbour's far vertex.
    const far = mesh.neighbourFace(cell, face);
    let share = face === 0 ? 1 : 0;
    for (let axis = 0; axis < dimension; axis++) {
      const shift =
        simplices.coordinate(neighbour, far, axis) - simplices.coordinate(cell, 0, axis);
      for (let row = 0; row < dimension; row++) {
        share += (face === 0 ? -1 : +(row === face - 1)) * inverse[row * dimension + axis] * shift;
      }
    }
    if (share < 0) continue;
    const message = 'has both its cells on one side, so they overlap. Mesh it again.';
    throw simplices.fault(cell, face, message);
  }
}

function checkArrays({ dimension, points, cells }: SimplexMeshOptions): void {
  if (dimension !== 2 && dimension !== 3) throw inputError('give 2 or 3.', { path: ['dimension'] });
  const widths = { points: dimension, cells: dimension + 1 };
  for (const [key, list] of [['points', points] as const, ['cells', cells] as const]) {
    if (list?.length > 0 && list.length % widths[key] === 0) continue;
    const message = `give one flat list, with ${widths[key]} numbers for each of the ${key}.`;
    throw inputError(message, { path: [key] });
  }
  const count = cells.length / widths.cells;
  if (count > MOST_CELLS) {
    const message = `${count} cells are more than the limit of ${MOST_CELLS}. Use fewer.`;
    throw inputError(message, { path: ['cells'] });
  }
  for (let at = 0; at < points.length; at++) {
    if (!Number.isFinite(points[at]))
      throw inputError('give a finite number.', { path: ['points', at] });
  }
  const last = points.length / dimension - 1;
  for (let at = 0; at < cells.length; at++) {
    if (Number.isInteger(cells[at]) && cells[at] >= 0 && cells[at] <= last) continue;
    const message = `give a vertex number from 0 to ${last}, not ${cells[at]}.`;
    throw inputError(message, { path: ['cells', at] });
  }
}
