import type { CellForm, Mesh } from '@slabwise/core';
import { createLattice, product, type GridOptions } from './lattice.js';

/** Equal axis-aligned cells, numbered with the first axis fastest. It stores no connectivity. */
export function cartesianMesh(options: GridOptions): Mesh {
  const lattice = createLattice(options, 1);
  const { dimension, spacing } = lattice;
  const form: CellForm = {
    jacobian: diagonalMatrix(spacing),
    inverse: diagonalMatrix(spacing.map((step) => 1 / step)),
    volume: product(spacing),
    size: Math.min(...spacing),
  };
  const allCorners = Array.from({ length: 2 ** dimension }, (_, corner) => corner);
  return {
    dimension,
    cellShape: 'cube',
    cellCount: lattice.boxCount,
    faceCount: 2 * dimension,
    lower: lattice.lower,
    upper: lattice.upper,
    cellSize: form.size,
    grid: { counts: [...options.cells], spacing },
    names: lattice.names,
    origin: lattice.origin,
    corners: (cell, out) => lattice.corners(cell, allCorners, out),
    form: () => form,
    neighbour: lattice.neighbour,
    neighbourFace: (_, face) => face ^ 1,
    wallNames: (_, face) => lattice.sideNames(face),
    cellsAt: lattice.boxesAt,
    traverse: lattice.traverse,
  };
}

function diagonalMatrix(diagonal: readonly number[]): Float64Array {
  const matrix = new Float64Array(diagonal.length ** 2);
  diagonal.forEach((value, axis) => (matrix[axis * (diagonal.length + 1)] = value));
  return matrix;
}
