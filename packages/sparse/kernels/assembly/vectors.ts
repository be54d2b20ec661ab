// Sums local vectors on groups into one vector for each term, and then all of those into P^T b.
import { Integers, Numbers } from '../lists';
import { columnsOfP, dofCount, groupDofs, groupStarts, rowsOfP, weightsOfP } from './slab';

/** `locals` is [DOF of the group][group]. The groups are `first` plus each of the `items`. */
export function addLocalVectors(
  out: usize,
  locals: usize,
  items: usize,
  count: i32,
  first: i32,
): void {
  const sums = Numbers.at(out);
  for (let k = 0; k < count; k++) {
    const group = first + Integers.at(items)[k];
    const dofs = groupDofs.from(groupStarts[group]);
    const source = Numbers.at(locals + k);
    for (let i = 0, size = groupStarts[group + 1] - groupStarts[group]; i < size; i++)
      sums[dofs[i]] += source[i * count];
  }
}

/** out[node][a] += the sum over the DOFs and terms of P[dof][node] tests[term][a] terms[term][dof]. */
export function restrictInTime(
  out: usize,
  terms: usize,
  termCount: i32,
  tests: usize,
  blockSize: i32,
): void {
  for (let a = 0; a < blockSize; a++) {
    const sums = Numbers.at(out + a);
    const factors = Numbers.at(tests + a);
    for (let dof = 0; dof < dofCount; dof++) {
      let value: f64 = 0;
      for (let term = 0; term < termCount; term++)
        value += factors[term * blockSize] * Numbers.at(terms)[term * dofCount + dof];
      for (let k = rowsOfP[dof], end = rowsOfP[dof + 1]; k < end; k++)
        sums[columnsOfP[k] * blockSize] += weightsOfP[k] * value;
    }
  }
}
