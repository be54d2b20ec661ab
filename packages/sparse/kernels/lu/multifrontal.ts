// The numerical factorisation of a scaled matrix. A front holds its own nodes, then the unknowns
// for which its children found no good pivot, then its border.
import { Blocks } from '../graph';
import { createRecord, createRecords, Integers, Numbers, Records } from '../lists';
import { eliminate, eliminateSymmetric } from './eliminate';
import { copyEntries, copySymmetricEntries } from './entries';
import { clearFront, extendAdd } from './extend-add';
import { Front } from './front';
import { Entries } from './precision';
import { Workspace } from './workspace';

@unmanaged
export class Factors {
  /** The diagonal blocks are taken times this. */
  diagonalWeight: f64;
  workspace: Workspace;
  blocks: Blocks;
  /** By node. */
  rowScales: Numbers;
  columnScales: Numbers;
  /** Cholesky's factor of the symmetric part of a scalar matrix, in place of an LU. */
  symmetric: bool;
  /** Whether the factors are in single precision. */
  single: bool;
  fronts: Records<Front>;
  /** The magnitudes of an LU's pivots, by row. */
  pivots: Numbers;
}

export function createFactors(
  workspace: Workspace,
  blocks: Blocks,
  rowScales: usize,
  columnScales: usize,
  diagonalWeight: f64,
  symmetric: bool,
  single: bool,
  pivots: usize,
): Factors {
  const factors = createRecord<Factors>();
  factors.diagonalWeight = diagonalWeight;
  factors.workspace = workspace;
  factors.blocks = blocks;
  factors.rowScales = Numbers.at(rowScales);
  factors.columnScales = Numbers.at(columnScales);
  factors.symmetric = symmetric;
  factors.single = single;
  factors.fronts = createRecords<Front>(workspace.plan.tree.frontCount);
  factors.pivots = Numbers.at(pivots);
  return factors;
}

/** Returns -1, or a node with a row that became zero, or with no positive pivot for Cholesky. */
export function factorise(factors: Factors): i32 {
  const workspace = factors.workspace;
  for (let k = 0; k < 2; k++) workspace.stacks[k].count = workspace.stacks[k].top = 0;
  for (let index = 0; index < workspace.plan.tree.frontCount; index++) {
    const failed = factors.single
      ? factorFront<f32>(factors, index)
      : factorFront<f64>(factors, index);
    if (failed >= 0) return failed / factors.blocks.size;
  }
  return -1;
}

function factorFront<T>(factors: Factors, index: i32): i32 {
  const workspace = factors.workspace;
  const plan = workspace.plan;
  const tree = plan.tree;
  const stack = workspace.stacks[plan.depths[index] & 1];
  const below = workspace.stacks[(plan.depths[index] + 1) & 1];
  let firstChild = below.count;
  let delayed = 0;
  for (; firstChild > 0 && tree.parents[below.pending[firstChild - 1]] === index; firstChild--) {
    const child = factors.fronts[below.pending[firstChild - 1]];
    delayed += child.summedEnd - child.pivotEnd;
  }
  const front = factors.fronts[index];
  const own = plan.ownCount(index) * factors.blocks.size;
  const rest = plan.borderCount(index) * factors.blocks.size;
  front.open(own + delayed, rest, factors.symmetric, <i32>sizeof<T>());
  workspace.fit(front.stride);
  const matrix = changetype<Entries<T>>(stack.push(index, front));
  clearFront<T>(matrix, front.stride, factors.symmetric);
  const nodes = tree.rankToNode.from(tree.frontStarts[index]);
  place(factors, front, front.first, nodes, plan.ownCount(index));
  const border = plan.borders.from(plan.borderStarts[index]);
  place(factors, front, front.summedEnd, border, plan.borderCount(index));
  if (factors.symmetric) copySymmetricEntries<T>(factors, index, matrix);
  else copyEntries<T>(factors, index, matrix);
  for (let position = front.first + own; below.count > firstChild;) {
    const child = below.pending[below.count - 1];
    const childMatrix = changetype<Entries<T>>(below.pop(factors.fronts[child]));
    position = addChild<T>(factors, front, matrix, child, childMatrix, position);
  }
  if (tree.parents[index] < 0) stack.pop(front);
  const failed = factors.symmetric
    ? eliminateSymmetric<T>(front, matrix.address, workspace.scratch)
    : eliminate<T>(front, matrix.address, workspace.scratch, factors.pivots);
  return failed < 0 ? -1 : front.rows[failed];
}

/** Gives the nodes the front's rows and columns from `position` on. */
function place(factors: Factors, front: Front, position: i32, nodes: Integers, count: i32): void {
  const size = factors.blocks.size;
  const nodeToPosition = factors.workspace.nodeToPosition;
  const rows = front.rows;
  const columns = front.columns;
  for (let k = 0; k < count; k++) {
    const node = nodes[k];
    nodeToPosition[node] = position;
    for (let i = 0; i < size; i++, position++) {
      rows[position] = node * size + i;
      columns[position] = node * size + i;
    }
  }
}

/** Adds a child's complement. Its delayed unknowns go to `position`; returns where they end. */
function addChild<T>(
  factors: Factors,
  front: Front,
  matrix: Entries<T>,
  index: i32,
  childMatrix: Entries<T>,
  position: i32,
): i32 {
  const workspace = factors.workspace;
  const plan = workspace.plan;
  const size = factors.blocks.size;
  const child = factors.fronts[index];
  const delayed = child.summedEnd - child.pivotEnd;
  for (let i = 0; i < delayed; i++) {
    front.rows[position + i] = child.rows[child.pivotEnd + i];
    front.columns[position + i] = child.columns[child.pivotEnd + i];
  }
  const runs = workspace.runs;
  let length = 0;
  if (delayed > 0) {
    runs[length++] = position;
    runs[length++] = delayed;
  }
  for (let k = plan.borderStarts[index], expected = -1; k < plan.borderStarts[index + 1]; k++) {
    const target = workspace.nodeToPosition[plan.borders[k]];
    if (target !== expected) {
      runs[length++] = target;
      runs[length++] = 0;
    }
    runs[length - 1] += size;
    expected = target + size;
  }
  const complement = childMatrix.from(child.pivotEnd * (child.stride + 1));
  extendAdd<T>(matrix, front.stride, complement, child.stride, runs, length, factors.symmetric);
  return position + delayed;
}
