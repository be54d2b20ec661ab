import type { SparseMatrix } from '@slabwise/core';

/** A matrix's values without the rows that repeat earlier ones. */
export interface SharedRows {
  /** The row that each row repeats, or -1. Absent if none does. */
  readonly models?: Int32Array;
  /** Where each row's blocks start in `values`. */
  readonly firsts: Int32Array;
  readonly values: Float64Array;
}

/** Only a side door: any matrix is whole without it. */
const matrixToShared = /* @__PURE__ */ new WeakMap<SparseMatrix, SharedRows>();

/** A matrix whose `values` are spelt out when they are first read. Multigrid never does that. */
export function withSharedRows(
  pattern: Omit<SparseMatrix, 'values'>,
  shared: SharedRows,
): SparseMatrix {
  const length = pattern.columns.length * pattern.blockSize ** 2;
  if (shared.values.length === length) return { ...pattern, values: shared.values };
  let values: Float64Array | undefined;
  const matrix = {
    ...pattern,
    get values(): Float64Array {
      return (values ??= spellOut(pattern, shared, new Float64Array(length)));
    },
  };
  matrixToShared.set(matrix, shared);
  return matrix;
}

export function sharedRowsOf(matrix: SparseMatrix): SharedRows {
  return matrixToShared.get(matrix) ?? { firsts: matrix.starts, values: matrix.values };
}

function spellOut(
  { starts, nodeCount, blockSize }: Omit<SparseMatrix, 'values'>,
  { models, firsts, values }: SharedRows,
  out: Float64Array,
): Float64Array {
  const area = blockSize * blockSize;
  for (let node = 0; node < nodeCount; node++) {
    const length = (starts[node + 1] - starts[node]) * area;
    const model = models?.[node] ?? -1;
    const target = starts[node] * area;
    if (model < 0)
      out.set(values.subarray(firsts[node] * area, firsts[node] * area + length), target);
    else out.copyWithin(target, starts[model] * area, starts[model] * area + length);
  }
  return out;
}
