import {
  allocate,
  createRecord,
  createRecords,
  Integers,
  Numbers,
  Records,
  reserve,
} from '../lists';
import { FrontStack, matrixLength, sideLength } from './front';
import { Plan } from './plan';

/** Room on the stacks for delayed pivots, as a multiple of what the plan predicts. */
const STACK_MARGIN = 1.05;

/** What factorisations with one plan and one block size share. */
@unmanaged
export class Workspace {
  plan: Plan;
  stacks: Records<FrontStack>;
  /** Where each node starts in the front in hand. */
  nodeToPosition: Integers;
  runs: Integers;
  /** Holds four rows of any front so far. */
  scratch: Numbers;
  scratchLength: i32;
  /** The two vectors of a solve. */
  vector: Numbers;
  solution: Numbers;

  fit(stride: i32): void {
    if (4 * stride <= this.scratchLength) return;
    this.scratchLength = 8 * stride;
    this.scratch = Numbers.create(this.scratchLength);
  }
}

/** It reserves room for `sides` triangular factors too, so that too large a system fails at once. */
export function createWorkspace(plan: Plan, blockSize: i32, sides: i32): Workspace {
  const tree = plan.tree;
  const stacks = createRecords<FrontStack>(2);
  const childLengths = Numbers.zeros(tree.frontCount);
  const tops = Numbers.zeros(2);
  let factors = 0.0;
  for (let index = 0; index < tree.frontCount; index++) {
    const own = plan.ownCount(index) * blockSize;
    const border = plan.borderCount(index) * blockSize;
    const length = matrixLength(own, border);
    const parity = plan.depths[index] & 1;
    factors += sideLength(own, border, 8);
    stacks[parity].capacity = max(stacks[parity].capacity, STACK_MARGIN * (tops[parity] + length));
    tops[1 - parity] -= childLengths[index];
    if (tree.parents[index] < 0) continue;
    tops[parity] += length;
    childLengths[tree.parents[index]] += length;
  }
  reserve(<f64>sides * factors + stacks[0].capacity + stacks[1].capacity);
  for (let parity = 0; parity < 2; parity++) {
    stacks[parity].base = Numbers.at(allocate(stacks[parity].capacity));
    stacks[parity].pending = Integers.create(tree.frontCount);
  }
  const nodeCount = plan.graph.nodeCount;
  const workspace = createRecord<Workspace>();
  workspace.plan = plan;
  workspace.stacks = stacks;
  workspace.nodeToPosition = Integers.create(nodeCount);
  workspace.runs = Integers.create(2 * (nodeCount + 1));
  workspace.vector = Numbers.create(nodeCount * blockSize);
  workspace.solution = Numbers.create(nodeCount * blockSize);
  return workspace;
}
