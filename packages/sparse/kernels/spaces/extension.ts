// The constraints of an aggregated space.
import { blank, giveIntegers, giveNumbers, Numbers } from './list';
import { dofToFree, dofToSource, pieceToDofs, roots, size } from './sources';

/** A node in line with a root's nodes has weights that are zero but for round-off. */
const NEGLIGIBLE_WEIGHT = 1e-14;

function largestMagnitude(values: Numbers, first: i32, length: i32): f64 {
  let largest = 0.0;
  for (let k = first; k < first + length; k++) {
    if (abs(values[k]) > largest) largest = abs(values[k]);
  }
  return largest;
}

/**
 * Follows `findSources`, and gives the starts, columns and weights. `table` has the values of the
 * root's functions for each source. A DOF that no piece lists gets an empty row.
 */
export function writeExtension(table: Numbers): void {
  const dofCount = dofToFree.length;
  const starts = blank<i32>(dofCount + 1);
  const columns = blank<i32>(dofCount - roots.length + table.length);
  const weights = blank<f64>(columns.length);
  let next = 0;
  for (let dof = 0; dof < dofCount; dof++) {
    unchecked((starts[dof] = next));
    const source = unchecked(dofToSource[dof]);
    const free = unchecked(dofToFree[dof]);
    if (source >= 0) {
      const negligible = NEGLIGIBLE_WEIGHT * largestMagnitude(table, source * size, size);
      for (let i = 0, first = roots[source] * size; i < size; i++) {
        const weight = table[source * size + i];
        if (abs(weight) <= negligible) continue;
        columns[next] = dofToFree[pieceToDofs[first + i]];
        weights[next++] = weight;
      }
    } else if (free >= 0) {
      columns[next] = free;
      weights[next++] = 1;
    }
  }
  starts[dofCount] = columns.length = weights.length = next;
  giveIntegers(starts);
  giveIntegers(columns);
  giveNumbers(weights);
}
