/** Lists of nodes: list g is nodes[starts[g]] up to, but without, nodes[starts[g + 1]]. */
export interface NodeGroups {
  readonly starts: Int32Array;
  readonly nodes: Int32Array;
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
