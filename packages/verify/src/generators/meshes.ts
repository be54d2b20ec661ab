import type { CellShape } from '@slabwise/core';
import fc from 'fast-check';
import type { MeshData } from '../data.js';
import { filled, listOf } from './numbers.js';

export interface Setting {
  readonly dimension: 2 | 3;
  readonly cellShape: CellShape;
}

export function unitMesh({ dimension, cellShape }: Setting, cells: number | number[]): MeshData {
  return {
    min: filled(dimension, 0),
    max: filled(dimension, 1),
    cells: typeof cells === 'number' ? filled(dimension, cells) : cells,
    shape: cellShape,
  };
}

/** Grids on the unit square with 4 to 7 cells a side, or on the unit cube with 4 or 5. */
export function meshes(setting: Setting): fc.Arbitrary<MeshData> {
  const count = fc.integer({ min: 4, max: setting.dimension === 2 ? 7 : 5 });
  return listOf(setting.dimension, count).map((cells) => unitMesh(setting, cells));
}
