import type { Constraints } from '@slabwise/core';

export function ascending(length: number): Int32Array {
  const values = new Int32Array(length);
  for (let k = 0; k < length; k++) values[k] = k;
  return values;
}

/** Every DOF is free. */
export function noConstraints(dofCount: number): Constraints {
  const starts = ascending(dofCount + 1);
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
  return indices.map((index) => index + offset);
}

/** All values from the free ones. */
export function extend(
  { starts, columns, weights }: Constraints,
  free: Float64Array,
): Float64Array {
  const values = new Float64Array(starts.length - 1);
  for (let dof = 0; dof < values.length; dof++) {
    let value = 0;
    for (let k = starts[dof]; k < starts[dof + 1]; k++) value += weights[k] * free[columns[k]];
    values[dof] = value;
  }
  return values;
}
