// The nodes that each group's DOFs depend on, the groups of each node, and which groups are translates.
import { Integers } from '../lists';
import {
  columnsOfP,
  groupCount,
  groupDofs,
  groupStarts,
  nodeCount,
  rowsOfP,
  weightsOfP,
} from './slab';

export let nodeStarts = Integers.at(0);
export let groupNodes = Integers.at(0);
export let memberStarts = Integers.at(0);
export let memberships = Integers.at(0);
/** Groups of one shape have the same matrix, and the same nodes but for a shift. 0 is no shape. */
export let groupToShape = Integers.at(0);
/** The most DOFs, and the most entries of P, in one group. */
export let mostDofs = 0;
export let mostEntries = 0;

/** Kinds beyond this share a place in the table of last groups, which only loses matches. */
const KINDS = 64;

/** Groups of the same kind, other than 0, have the same matrix. */
export function describeGroups(groupToKind: Integers): void {
  nodeStarts = Integers.filled(groupCount + 1, 0);
  groupNodes = Integers.create(countEntries());
  groupToShape = Integers.filled(groupCount, 0);
  memberStarts = Integers.filled(nodeCount + 2, 0);
  const nodeToLastGroup = Integers.filled(nodeCount, -1);
  const kindToLastGroup = Integers.filled(KINDS, -1);
  for (let group = 0; group < groupCount; group++) {
    const kind = groupToKind[group];
    if (!listNodes(group, nodeToLastGroup) || kind === 0) continue;
    const last = kindToLastGroup[kind % KINDS];
    const isAlike = last >= 0 && groupToKind[last] === kind && isShifted(last, group);
    groupToShape[group] = isAlike ? groupToShape[last] : group + 1;
    kindToLastGroup[kind % KINDS] = group;
  }
  listMembers();
}

function countEntries(): i32 {
  let total = 0;
  mostDofs = mostEntries = 0;
  for (let group = 0; group < groupCount; group++) {
    let entries = 0;
    for (let i = groupStarts[group], end = groupStarts[group + 1]; i < end; i++)
      entries += rowsOfP[groupDofs[i] + 1] - rowsOfP[groupDofs[i]];
    mostDofs = max(mostDofs, groupStarts[group + 1] - groupStarts[group]);
    mostEntries = max(mostEntries, entries);
    total += min(entries, nodeCount);
  }
  return total;
}

/** True if the DOFs are simply the nodes. */
function listNodes(group: i32, nodeToLastGroup: Integers): bool {
  let count = nodeStarts[group];
  let isPlain = true;
  for (let i = groupStarts[group], last = groupStarts[group + 1]; i < last; i++) {
    const before = count;
    for (let k = rowsOfP[groupDofs[i]], end = rowsOfP[groupDofs[i] + 1]; k < end; k++) {
      const node = columnsOfP[k];
      if (weightsOfP[k] !== 1 || nodeToLastGroup[node] === group) isPlain = false;
      if (nodeToLastGroup[node] === group) continue;
      nodeToLastGroup[node] = group;
      groupNodes[count++] = node;
      memberStarts[node + 2] += 1;
    }
    if (count !== before + 1) isPlain = false;
  }
  nodeStarts[group + 1] = count;
  return isPlain;
}

function isShifted(model: i32, group: i32): bool {
  const a = groupNodes.from(nodeStarts[model]);
  const b = groupNodes.from(nodeStarts[group]);
  const shift = b[0] - a[0];
  for (let k = nodeStarts[group + 1] - nodeStarts[group] - 1; k > 0; k--)
    if (b[k] - a[k] !== shift) return false;
  return true;
}

/** The counts lie two places on, so that filling moves each start into its own place. */
function listMembers(): void {
  for (let node = 0; node < nodeCount; node++) memberStarts[node + 2] += memberStarts[node + 1];
  memberships = Integers.create(nodeStarts[groupCount]);
  for (let group = 0; group < groupCount; group++) {
    for (let k = nodeStarts[group], end = nodeStarts[group + 1]; k < end; k++) {
      const at = memberStarts[groupNodes[k] + 1];
      memberships[at] = group;
      memberStarts[groupNodes[k] + 1] = at + 1;
    }
  }
}
