import type { Mesh } from '@slabwise/core';
import type { PackedMesh } from '../recording.js';
import { packTables, unpackTables } from './integers.js';

const QUANTA_PER_CELL = 1024;
/** Across the mesh. The most is what single precision holds exactly. */
const QUANTA = { least: 2 ** 14, most: 2 ** 24 };
const MOST_CELLS = 2e6;
const LONGEST_TEXT = 5e6;

/** Rounds a mesh to about a thousandth of its smallest cell, and compresses it. */
export function packMesh(mesh: Mesh): PackedMesh {
  const { lower, upper, cellShape, cellSize, dimension } = mesh;
  const extent = Math.max(...upper.map((most, axis) => most - lower[axis]));
  const wanted = Math.min(cellSize / QUANTA_PER_CELL, extent / QUANTA.least);
  const box = { lower, upper, cellShape, quantum: Math.max(wanted, extent / QUANTA.most) };
  if (mesh.cellCount > MOST_CELLS) return box;
  const values = spanningCorners(mesh, box.quantum);
  const cells = packTables([{ values, width: (dimension + 1) * dimension }]);
  return cells.length > LONGEST_TEXT ? box : { ...box, cells };
}

/** Cells are affine, so the first corner and its d neighbours tell the rest. */
function spanningCorners(mesh: Mesh, quantum: number): Int32Array {
  const { dimension, cellCount, cellShape, lower } = mesh;
  const corners = new Float64Array(2 ** dimension * dimension);
  const spanning = cellShape === 'cube' ? [0, 1, 2, 4] : [0, 1, 2, 3];
  const values = new Int32Array(cellCount * (dimension + 1) * dimension);
  for (let cell = 0, at = 0; cell < cellCount; cell++) {
    mesh.corners(cell, corners);
    for (let k = 0; k <= dimension; k++)
      for (let axis = 0; axis < dimension; axis++)
        values[at++] = Math.round(
          (corners[spanning[k] * dimension + axis] - lower[axis]) / quantum,
        );
  }
  return values;
}

/** A mesh as it is drawn: in quanta, and always with three coordinates. */
export interface OpenMesh {
  readonly dimension: number;
  readonly size: readonly number[];
  readonly cellCount: number;
  readonly cornerCount: number;
  corners(cell: number, out: Float64Array): void;
}

export function openMesh({ lower, upper, quantum, cellShape, cells }: PackedMesh): OpenMesh {
  const dimension = lower.length;
  const width = (dimension + 1) * dimension;
  const [spanning] = cells ? unpackTables(cells) : [new Int32Array(0)];
  const isCube = cellShape === 'cube';
  const cornerCount = isCube ? 2 ** dimension : dimension + 1;
  return {
    dimension,
    size: [0, 1, 2].map((axis) => (axis < dimension ? (upper[axis] - lower[axis]) / quantum : 0)),
    cellCount: spanning.length / width,
    cornerCount,
    corners(cell, out) {
      for (let axis = 0; axis < dimension; axis++) {
        const first = cell * width + axis;
        for (let corner = 0; corner < cornerCount; corner++) {
          let coordinate = spanning[first];
          for (let edge = 1; edge <= dimension; edge++)
            if (isCube ? corner & (1 << (edge - 1)) : corner === edge)
              coordinate += spanning[first + edge * dimension] - spanning[first];
          out[3 * corner + axis] = coordinate;
        }
      }
    },
  };
}
