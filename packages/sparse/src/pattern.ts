import type { SparseMatrix } from '@slabwise/core';

/** Lists of nodes: list g is nodes[starts[g]] up to, but without, nodes[starts[g + 1]]. */
export interface NodeGroups {
  readonly starts: Int32Array;
  readonly nodes: Int32Array;
}

/** A zero matrix with a block for each node, and for each pair of nodes that share a group. */
export function createSparseMatrix(
  nodeCount: number,
  blockSize: number,
  groups: NodeGroups,
): SparseMatrix {
  const { starts, columns } = findPattern(nodeCount, groups);
  return {
    blockSize,
    nodeCount,
    starts,
    columns,
    values: new Float64Array(columns.length * blockSize * blockSize),
  };
}

function findPattern(
  nodeCount: number,
  groups: NodeGroups,
): Pick<SparseMatrix, 'starts' | 'columns'> {
  const { starts, neighbours } = findNeighbours(nodeCount, groups);
  // The pattern is symmetric, so transposing it sorts each row.
  const columns = new Int32Array(starts[nodeCount]);
  const next = starts.slice();
  for (let node = 0; node < nodeCount; node++) {
    for (let k = starts[node]; k < starts[node + 1]; k++) columns[next[neighbours[k]]++] = node;
  }
  return { starts, columns };
}

/** The rows of the pattern, unsorted. */
function findNeighbours(
  nodeCount: number,
  groups: NodeGroups,
): { starts: Int32Array; neighbours: Int32Array } {
  const { starts: groupStarts, nodes } = groups;
  const { memberStarts, memberships } = invertGroups(nodeCount, groups);
  const starts = new Int32Array(nodeCount + 1);
  const lastSeenBy = new Int32Array(nodeCount).fill(-1);
  let neighbours = new Int32Array(nodeCount + 8 * memberships.length);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (count + nodeCount > neighbours.length) {
      const larger = new Int32Array(2 * neighbours.length);
      larger.set(neighbours);
      neighbours = larger;
    }
    lastSeenBy[node] = node;
    neighbours[count++] = node;
    for (let m = memberStarts[node]; m < memberStarts[node + 1]; m++) {
      const end = groupStarts[memberships[m] + 1];
      for (let k = groupStarts[memberships[m]]; k < end; k++) {
        const other = nodes[k];
        if (lastSeenBy[other] === node) continue;
        lastSeenBy[other] = node;
        neighbours[count++] = other;
      }
    }
    starts[node + 1] = count;
  }
  return { starts, neighbours };
}

/** The groups that each node belongs to. */
export function invertGroups(
  nodeCount: number,
  { starts, nodes }: NodeGroups,
): { memberStarts: Int32Array; memberships: Int32Array } {
  const groupCount = starts.length - 1;
  const memberStarts = new Int32Array(nodeCount + 1);
  for (let k = starts[0]; k < starts[groupCount]; k++) {
    if (!(nodes[k] >= 0 && nodes[k] < nodeCount)) {
      throw new RangeError(`a group holds node ${nodes[k]}, but there are ${nodeCount} nodes.`);
    }
    memberStarts[nodes[k] + 1]++;
  }
  for (let node = 0; node < nodeCount; node++) memberStarts[node + 1] += memberStarts[node];
  const memberships = new Int32Array(memberStarts[nodeCount]);
  const next = memberStarts.slice();
  for (let group = 0; group < groupCount; group++) {
    for (let k = starts[group]; k < starts[group + 1]; k++) memberships[next[nodes[k]]++] = group;
  }
  return { memberStarts, memberships };
}
