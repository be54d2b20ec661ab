import { findMirrors, Graph } from '../graph';
import { createRecord, Integers, Numbers } from '../lists';
import { dissect, Dissection } from '../ordering/dissection';

/** What a factorisation needs to know of a pattern: each front's shape, if no pivot is delayed. */
@unmanaged
export class Plan {
  graph: Graph;
  mirrors: Integers;
  tree: Dissection;
  nodeToRank: Integers;
  /** A front's border: the later nodes that its Schur complement couples, by ascending rank. */
  borderStarts: Integers;
  borders: Integers;
  /** 0 for a root. */
  depths: Integers;

  @inline ownCount(front: i32): i32 {
    return this.tree.frontStarts[front + 1] - this.tree.frontStarts[front];
  }

  @inline borderCount(front: i32): i32 {
    return this.borderStarts[front + 1] - this.borderStarts[front];
  }
}

/** Null if the pattern is not symmetric and sorted. With a `dimension` of 0 there are no positions. */
export function planFactors(
  graph: Graph,
  positions: usize,
  dimension: i32,
  leafSize: i32,
): Plan | null {
  const mirrors = findMirrors(graph);
  if (!mirrors) return null;
  const tree = dissect(graph, Numbers.at(positions), dimension, leafSize);
  const plan = createRecord<Plan>();
  plan.graph = graph;
  plan.mirrors = mirrors;
  plan.tree = tree;
  plan.nodeToRank = Integers.create(graph.nodeCount);
  plan.depths = Integers.create(tree.frontCount);
  const nodeToFront = Integers.create(graph.nodeCount);
  for (let front = tree.frontCount - 1; front >= 0; front--) {
    const parent = tree.parents[front];
    plan.depths[front] = parent < 0 ? 0 : plan.depths[parent] + 1;
    for (let rank = tree.frontStarts[front]; rank < tree.frontStarts[front + 1]; rank++) {
      plan.nodeToRank[tree.rankToNode[rank]] = rank;
      nodeToFront[tree.rankToNode[rank]] = front;
    }
  }
  const rankStarts = Integers.create(graph.nodeCount + 1);
  listBorders(plan, rankStarts, findBorderedFronts(graph, tree, nodeToFront, rankStarts));
  return plan;
}

/** A node borders every front on the way up the tree from an earlier neighbour's to its own. */
function findBorderedFronts(
  graph: Graph,
  tree: Dissection,
  nodeToFront: Integers,
  rankStarts: Integers,
): Integers {
  const columns = graph.columns;
  const parents = tree.parents;
  const lastVisitor = Integers.filled(tree.frontCount, -1);
  let capacity = 8 * graph.nodeCount;
  let fronts = Integers.create(capacity);
  let count = 0;
  rankStarts[0] = 0;
  for (let rank = 0; rank < graph.nodeCount; rank++) {
    if (count + tree.frontCount > capacity) fronts = fronts.copy(count, (capacity *= 2));
    const node = tree.rankToNode[rank];
    const home = nodeToFront[node];
    for (let k = graph.starts[node], end = graph.starts[node + 1]; k < end; k++) {
      let front = nodeToFront[columns[k]];
      for (; front < home && lastVisitor[front] !== rank; front = parents[front]) {
        lastVisitor[front] = rank;
        fronts[count++] = front;
      }
    }
    rankStarts[rank + 1] = count;
  }
  return fronts;
}

function listBorders(plan: Plan, rankStarts: Integers, fronts: Integers): void {
  const frontCount = plan.tree.frontCount;
  const length = rankStarts[plan.graph.nodeCount];
  const starts = Integers.filled(frontCount + 1, 0);
  for (let k = 0; k < length; k++) starts[fronts[k] + 1] += 1;
  for (let front = 0; front < frontCount; front++) starts[front + 1] += starts[front];
  const borders = Integers.create(length);
  const next = starts.copy(frontCount, frontCount);
  for (let rank = 0; rank < plan.graph.nodeCount; rank++) {
    for (let k = rankStarts[rank]; k < rankStarts[rank + 1]; k++) {
      borders[next[fronts[k]]] = plan.tree.rankToNode[rank];
      next[fronts[k]] += 1;
    }
  }
  plan.borderStarts = starts;
  plan.borders = borders;
}

/** The blocks of L and U together. */
export function countFill(plan: Plan): f64 {
  let fill = 0.0;
  for (let front = 0; front < plan.tree.frontCount; front++) {
    const own = <f64>plan.ownCount(front);
    fill += own * (own + 2 * <f64>plan.borderCount(front));
  }
  return fill;
}
