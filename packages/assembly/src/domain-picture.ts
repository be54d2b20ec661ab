import { CellStatus, type Cut, type Picture } from '@slabwise/core';
import { addCells } from './picture.js';

/** By dimension, how finely a cut cell is drawn. */
const DIVISIONS: Readonly<Record<number, number>> = { 2: 4, 3: 2 };

/** The domain alone, with no field on it. Its patches share no points. */
export function drawDomain(cut: Cut): Pick<Picture, 'dimension' | 'points' | 'cells' | 'fields'> {
  const { dimension } = cut.mesh;
  const [points, cells]: number[][] = [[], []];
  cut.status.forEach((status, cell) => {
    if (status === CellStatus.exterior) return;
    const divisions = status === CellStatus.cut ? DIVISIONS[dimension] : 1;
    for (const part of cut.parts(cell).keys()) {
      for (const lattice of cut.patches(cell, part, divisions)) {
        addCells(cells, points.length / dimension, lattice, divisions, dimension);
        for (const coordinate of lattice) points.push(coordinate);
      }
    }
  });
  return {
    dimension,
    points: Float64Array.from(points),
    cells: Int32Array.from(cells),
    fields: [],
  };
}
