// The pattern in which the nodes of each group are coupled. Arguments are offsets of integers.

function integer(list: usize, index: i32): i32 {
  return load<i32>((list + index) * 4);
}

function setInteger(list: usize, index: i32, value: i32): void {
  store<i32>((list + index) * 4, value);
}

/**
 * Visits each node's distinct neighbours, itself included, and advances a counter of each. The
 * pattern is symmetric, so counters that start at 0 end as the rows' lengths. Counters that start
 * at the rows' starts fill `columns`, if given, in ascending order.
 */
export function visitNeighbours(
  nodeCount: i32,
  memberStarts: usize,
  memberships: usize,
  groupStarts: usize,
  nodes: usize,
  lastSeenBy: usize,
  counters: usize,
  columns: usize,
): void {
  memory.fill(lastSeenBy * 4, 255, nodeCount * 4);
  for (let node = 0; node < nodeCount; node++) {
    inline.always(visit(node, node, lastSeenBy, counters, columns));
    const lastMember = integer(memberStarts, node + 1);
    for (let member = integer(memberStarts, node); member < lastMember; member++) {
      const group = integer(memberships, member);
      const end = integer(groupStarts, group + 1);
      for (let k = integer(groupStarts, group); k < end; k++) {
        const other = integer(nodes, k);
        if (integer(lastSeenBy, other) !== node)
          inline.always(visit(node, other, lastSeenBy, counters, columns));
      }
    }
  }
}

function visit(node: i32, other: i32, lastSeenBy: usize, counters: usize, columns: usize): void {
  const next = integer(counters, other);
  setInteger(lastSeenBy, other, node);
  setInteger(counters, other, next + 1);
  if (columns) setInteger(columns, next, node);
}
