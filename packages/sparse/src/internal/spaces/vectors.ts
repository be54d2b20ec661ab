// kernels/spaces/vectors.ts and constraints.ts have the contracts.
import type { Constraints } from '@slabwise/core';
import { inScratch } from '../scratch.js';
import { BAD_DOF } from './nodes.js';

const BAD_CONSTRAINTS =
  'constraints refer to a free value or an entry that does not exist, or their starts descend.';

/** first, first + step, ... */
export function progression(length: number, first = 0, step = 1): Int32Array {
  return inScratch<[Int32Array]>(`a list cannot have the length ${length}.`, (scratch) =>
    scratch.kernels.progression(length, first, step),
  )[0];
}

/** Rows of `width` indices, to each of which `shift` is to be added. */
export interface IndexTable {
  readonly indices: Int32Array;
  readonly width: number;
  readonly shift: number;
}

/** The table whose rows are those of the given ones, side by side. */
export function sideBySide(tables: readonly IndexTable[], rowCount: number): Int32Array {
  return inScratch<[Int32Array]>(BAD_DOF, (scratch) =>
    scratch.kernels.sideBySide(
      scratch.integerList(
        ...tables.map(({ indices, width }) => indices.subarray(0, rowCount * width)),
      ),
      rowCount,
      scratch.integerList(tables.map(({ width }) => width)),
      scratch.integerList(tables.map(({ shift }) => shift)),
    ),
  )[0];
}

/** The values at some indices, and zero for the index -1. */
export function gather(values: Float64Array, indices: Int32Array): Float64Array {
  return inScratch<[Float64Array]>(BAD_DOF, (scratch) =>
    scratch.kernels.gather(scratch.numberList(values), scratch.integerList(indices)),
  )[0];
}

export interface ColumnTerm {
  readonly column: number;
  readonly weight: number;
  readonly vector: Float64Array;
}

/** A table of `length` rows, in which each column is the weighted sum of its terms' vectors. */
export function combineVectors(
  terms: readonly ColumnTerm[],
  length: number,
  width: number,
): Float64Array {
  const vectors = [...new Set(terms.map(({ vector }) => vector))];
  return inScratch<[Float64Array]>('a term does not fit its table.', (scratch) =>
    scratch.kernels.combineVectors(
      scratch.numberList(...vectors),
      length,
      width,
      scratch.integerList(terms.map(({ vector }) => vectors.indexOf(vector))),
      scratch.integerList(terms.map(({ column }) => column)),
      scratch.numberList(terms.map(({ weight }) => weight)),
    ),
  )[0];
}

/** All the values of each of `count` functions. `free` is laid out as [free value][function]. */
export function applyConstraints(
  { starts, columns, weights }: Constraints,
  free: Float64Array,
  count: number,
): Float64Array[] {
  return inScratch<Float64Array[]>(BAD_CONSTRAINTS, (scratch) =>
    scratch.kernels.applyConstraints(
      scratch.integerList(starts),
      scratch.integerList(columns),
      scratch.numberList(weights),
      scratch.numberList(free),
      count,
    ),
  );
}
