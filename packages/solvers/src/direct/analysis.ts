import type { Graph } from '../ordering/axis.js';
import type { Dissection } from '../ordering/dissection.js';

/** The shape of every front, as it is if no pivot is delayed. */
export interface Analysis extends Dissection {
  readonly nodeToRank: Int32Array;
  /** A front's border: the later nodes that its Schur complement couples, by ascending rank. */
  readonly borderStarts: Int32Array;
  readonly borders: Int32Array;
  /** 0 for a root. */
  readonly depths: Int32Array;
}

export function analyse(graph: Graph, dissection: Dissection): Analysis {
  const { rankToNode, frontStarts, parents } = dissection;
  const nodeToRank = new Int32Array(graph.nodeCount);
  const nodeToFront = new Int32Array(graph.nodeCount);
  const depths = new Int32Array(parents.length);
  for (let front = parents.length - 1; front >= 0; front--) {
    if (parents[front] >= 0) depths[front] = depths[parents[front]] + 1;
    for (let rank = frontStarts[front]; rank < frontStarts[front + 1]; rank++) {
      nodeToRank[rankToNode[rank]] = rank;
      nodeToFront[rankToNode[rank]] = front;
    }
  }
  const { rankStarts, fronts } = findBorderedFronts(graph, dissection, nodeToFront);
  const borderStarts = new Int32Array(parents.length + 1);
  for (let k = 0; k < fronts.length; k++) borderStarts[fronts[k] + 1]++;
  for (let front = 0; front < parents.length; front++) {
    borderStarts[front + 1] += borderStarts[front];
  }
  const borders = new Int32Array(fronts.length);
  const next = borderStarts.slice();
  for (let rank = 0; rank < graph.nodeCount; rank++) {
    for (let k = rankStarts[rank]; k < rankStarts[rank + 1]; k++) {
      borders[next[fronts[k]]++] = rankToNode[rank];
    }
  }
  return { rankToNode, frontStarts, parents, nodeToRank, borderStarts, borders, depths };
}

/** A node borders every front on the way up the tree from an earlier neighbour's to its own. */
function findBorderedFronts(
  { nodeCount, starts, columns }: Graph,
  { rankToNode, parents }: Dissection,
  nodeToFront: Int32Array,
): { rankStarts: Int32Array; fronts: Int32Array } {
  const rankStarts = new Int32Array(nodeCount + 1);
  const lastVisitor = new Int32Array(parents.length).fill(-1);
  let fronts = new Int32Array(8 * nodeCount);
  let count = 0;
  for (let rank = 0; rank < nodeCount; rank++) {
    if (count + parents.length > fronts.length) {
      const larger = new Int32Array(2 * fronts.length);
      larger.set(fronts);
      fronts = larger;
    }
    const node = rankToNode[rank];
    const home = nodeToFront[node];
    for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
      let front = nodeToFront[columns[k]];
      for (; front < home && lastVisitor[front] !== rank; front = parents[front]) {
        lastVisitor[front] = rank;
        fronts[count++] = front;
      }
    }
    rankStarts[rank + 1] = count;
  }
  return { rankStarts, fronts: fronts.subarray(0, count) };
}

/** For block (i, j), the index of block (j, i). */
export function findMirrors({ nodeCount, starts, columns }: Graph): Int32Array {
  const mirrors = new Int32Array(starts[nodeCount]);
  const next = starts.slice();
  for (let node = 0; node < nodeCount; node++) {
    for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
      const mirror = next[columns[k]]++;
      if (columns[mirror] !== node) {
        throw new RangeError(
          "a sparse matrix's pattern must be symmetric, with ascending columns.",
        );
      }
      mirrors[k] = mirror;
    }
  }
  return mirrors;
}
