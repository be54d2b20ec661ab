// Adds Kronecker products of scalar matrices A with one block, as P^T A P. A node lies in many such
// groups, so its row is summed in scalars first, and meets the block only once.
import { Integers, Numbers } from '../lists';
import { addBlock, addRun } from './blocks';
import { memberships, memberStarts, mostDofs } from './groups';
import { area, columns, rowFirsts, rowStarts, values } from './pattern';
import {
  columnsOfP,
  dofCount,
  groupDofs,
  groupStarts,
  nodeCount,
  rowsOfP,
  weightsOfP,
} from './slab';

/** Adds a node's row of P^T A, times `scale`, to `line`. */
function combineRows(
  line: Numbers,
  node: i32,
  dofs: Integers,
  size: i32,
  matrix: Numbers,
  scale: f64,
): void {
  const starts = rowsOfP;
  const nodes = columnsOfP;
  for (let i = 0; i < size; i++) {
    for (let k = starts[dofs[i]], end = starts[dofs[i] + 1]; k < end; k++) {
      if (nodes[k] === node)
        addRun(line.address, scale * weightsOfP[k], matrix.from(i * size).address, size);
    }
  }
}

/** Adds `line` times P to `sums`, which has a number for each node, and clears `line`. */
function spread(sums: Numbers, line: Numbers, dofs: Integers, size: i32): void {
  const starts = rowsOfP;
  const nodes = columnsOfP;
  const weights = weightsOfP;
  for (let j = 0; j < size; j++) {
    const entry = line[j];
    line[j] = 0;
    for (let k = starts[dofs[j]], end = starts[dofs[j] + 1]; k < end; k++)
      sums[nodes[k]] += entry * weights[k];
  }
}

/** The same as the two steps above, if each DOF is the node of its own number. */
function addOwnRows(
  sums: Numbers,
  node: i32,
  dofs: Integers,
  size: i32,
  matrix: Numbers,
  scale: f64,
): void {
  for (let i = 0; i < size; i++) {
    if (dofs[i] !== node) continue;
    const row = matrix.from(i * size);
    for (let j = 0; j < size; j++) sums[dofs[j]] += scale * row[j];
  }
}

function isIdentity(): bool {
  for (let dof = 0; dof < dofCount; dof++)
    if (rowsOfP[dof + 1] !== dof + 1 || columnsOfP[dof] !== dof || weightsOfP[dof] !== 1)
      return false;
  return true;
}

/** Adds `sums` times the block to a node's row, and clears `sums`. */
function addToRow(length: i32, node: i32, sums: Numbers, block: usize): void {
  const allColumns = columns;
  let target = values.address + <usize>rowFirsts[node] * length * 8;
  for (let k = rowStarts[node], end = rowStarts[node + 1]; k < end; k++, target += length * 8) {
    inline.always(addBlock(target, sums[allColumns[k]], block, length));
    sums[allColumns[k]] = 0;
  }
}

/**
 * The groups from `first` on, which have no kind, each have a scale and the offset of a matrix.
 * The parameters but the first are offsets.
 */
export function addProducts(first: i32, matrices: usize, scales: usize, block: usize): void {
  const sums = Numbers.zeros(nodeCount);
  const line = Numbers.zeros(mostDofs);
  const isUnconstrained = isIdentity();
  for (let node = 0; node < nodeCount; node++) {
    // A node's groups ascend.
    const end = memberStarts[node + 1];
    let member = end;
    for (; member > memberStarts[node] && memberships[member - 1] >= first; member--) {
      const group = memberships[member - 1];
      const dofs = groupDofs.from(groupStarts[group]);
      const size = groupStarts[group + 1] - groupStarts[group];
      const matrix = Numbers.at(Integers.at(matrices)[group - first]);
      const scale = Numbers.at(scales)[group - first];
      if (isUnconstrained) addOwnRows(sums, node, dofs, size, matrix, scale);
      else {
        combineRows(line, node, dofs, size, matrix, scale);
        spread(sums, line, dofs, size);
      }
    }
    if (member < end) addToRow(area, node, sums, 8 * block);
  }
}
