// The constraints P and the groups of DOFs of the slab that this instance works on.
import { Integers, Numbers } from '../lists';

export let nodeCount = 0;
export let dofCount = 0;
/** The rows of P, one for each DOF. Its columns are the nodes. */
export let rowsOfP = Integers.at(0);
export let columnsOfP = Integers.at(0);
export let weightsOfP = Numbers.at(0);

export let groupCount = 0;
export let groupStarts = Integers.at(0);
export let groupDofs = Integers.at(0);

export function setConstraints(
  nodes: i32,
  dofs: i32,
  starts: usize,
  columns: usize,
  weights: usize,
): void {
  nodeCount = nodes;
  dofCount = dofs;
  rowsOfP = Integers.at(starts);
  columnsOfP = Integers.at(columns);
  weightsOfP = Numbers.at(weights);
}

/** Gives how many of the listed DOFs do not exist. */
export function setGroups(count: i32, starts: usize, dofs: usize): i32 {
  groupCount = count;
  groupStarts = Integers.at(starts);
  groupDofs = Integers.at(dofs);
  let strays = 0;
  for (let k = 0, end = groupStarts[count]; k < end; k++)
    strays += i32(<u32>groupDofs[k] >= <u32>dofCount);
  return strays;
}
