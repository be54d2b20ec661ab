import type { Constraints } from '@slabwise/core';
import { applyConstraints, progression, sideBySide } from '@slabwise/sparse/internal';

/** Every DOF is free. */
export function noConstraints(dofCount: number): Constraints {
  const starts = progression(dofCount + 1);
  const dofs = starts.subarray(0, dofCount);
  return { freeToDof: dofs, starts, columns: dofs, weights: new Float64Array(dofCount).fill(1) };
}

/** The constraints of a product of spaces, whose DOFs and free values follow one another. */
export function stackConstraints(factors: readonly Constraints[]): Constraints {
  if (factors.length === 1) return factors[0];
  const total = (key: 'freeToDof' | 'starts' | 'columns' | 'weights'): number =>
    factors.reduce((sum, factor) => sum + factor[key].length, 0);
  const freeToDof = new Int32Array(total('freeToDof'));
  const starts = new Int32Array(total('starts') - factors.length + 1);
  const columns = new Int32Array(total('columns'));
  const weights = new Float64Array(total('weights'));
  let [dofs, frees, entries] = [0, 0, 0];
  for (const factor of factors) {
    freeToDof.set(shifted(factor.freeToDof, dofs), frees);
    starts.set(shifted(factor.starts, entries), dofs);
    columns.set(shifted(factor.columns, frees), entries);
    weights.set(factor.weights, entries);
    dofs += factor.starts.length - 1;
    frees += factor.freeToDof.length;
    entries += factor.columns.length;
  }
  return { freeToDof, starts, columns, weights, modal: factors.some((factor) => factor.modal) };
}

function shifted(indices: Int32Array, offset: number): Int32Array {
  return offset === 0
    ? indices
    : sideBySide([{ indices, width: indices.length, shift: offset }], 1);
}

/** All values from the free ones. */
export function extend(constraints: Constraints, free: Float64Array): Float64Array {
  return applyConstraints(constraints, free, 1)[0];
}
