// The matrix in which the nodes of each group are coupled. Away from the boundary, most of its rows are
// an earlier one moved along, and integers alone can tell.
import { allocate, Integers, Numbers } from '../lists';
import {
  describeGroups,
  groupNodes,
  groupToShape,
  memberships,
  memberStarts,
  mostDofs,
  mostEntries,
  nodeStarts,
} from './groups';
import { nodeCount } from './slab';

export let area = 0;
export let rowStarts = Integers.at(0);
export let columns = Integers.at(0);
/** Only the rows that repeat none have blocks. This gives each row's first, and then their number. */
export let rowFirsts = Integers.at(0);
export let values = Numbers.at(0);
/** The row that each row repeats, or -1. */
export let nodeToModel = Integers.at(0);
// Room for a local matrix, and work space for adding it.
export let local = Numbers.at(0);
export let positions = Integers.at(0);
export let entryList = Numbers.at(0);
export let combinedRow = Numbers.at(0);

const MODELS = 4096;
/** The list of columns grows by this many. It is the last block of the heap, so it stays in one piece. */
const GROWTH = 1 << 16;

/** Finds the pattern, clears the values, and gives the offset of `local`. */
export function findPattern(blockArea: i32, groupToKind: usize): usize {
  area = blockArea;
  describeGroups(Integers.at(groupToKind));
  local = Numbers.create(mostDofs * mostDofs * area);
  positions = Integers.create(nodeCount);
  entryList = Numbers.create(2 * mostEntries);
  combinedRow = Numbers.create(mostDofs * area);
  rowStarts = Integers.filled(nodeCount + 1, 0);
  nodeToModel = Integers.create(nodeCount);
  const keyToModel = Integers.filled(MODELS, -1);
  const bits = Integers.filled((nodeCount >> 5) + 1, 0);
  const words = Integers.filled((nodeCount >> 10) + 1, 0);
  columns = Integers.create(GROWTH);
  for (let node = 0, room = GROWTH; node < nodeCount; node++) {
    for (; room - rowStarts[node] < nodeCount; room += GROWTH) Integers.create(GROWTH);
    const model = (nodeToModel[node] = findModel(node, keyToModel));
    rowStarts[node + 1] = model < 0 ? listColumns(node, bits, words) : shiftColumns(model, node);
  }
  rowFirsts = Integers.create(nodeCount + 1);
  let blocks = 0;
  for (let node = 0; node < nodeCount; node++) {
    const model = nodeToModel[node];
    rowFirsts[node] = model < 0 ? blocks : rowFirsts[model];
    if (model < 0) blocks += rowStarts[node + 1] - rowStarts[node];
  }
  rowFirsts[nodeCount] = blocks;
  values = Numbers.at(allocate(<f64>blocks * area));
  memory.fill(values.address, 0, <usize>blocks * area * 8);
  return local.offset;
}

export function matrixModels(): usize {
  return nodeToModel.offset;
}

export function matrixFirsts(): usize {
  return rowFirsts.offset;
}

export function matrixStarts(): usize {
  return rowStarts.offset;
}

export function matrixColumns(): usize {
  return columns.offset;
}

export function matrixValues(): usize {
  return values.offset;
}

/** An earlier node that has the same place in groups of the same shapes. Otherwise this one is noted as a model. */
function findModel(node: i32, keyToModel: Integers): i32 {
  const own = memberships.from(memberStarts[node]);
  const count = memberStarts[node + 1] - memberStarts[node];
  if (count === 0) return -1;
  for (let k = 0; k < count; k++) if (groupToShape[own[k]] === 0) return -1;
  const key = (groupToShape[own[0]] * 211 + node - groupNodes[nodeStarts[own[0]]]) & (MODELS - 1);
  const model = keyToModel[key];
  let isAlike = model >= 0 && memberStarts[model + 1] - memberStarts[model] === count;
  for (let k = 0; isAlike && k < count; k++) {
    const other = memberships[memberStarts[model] + k];
    isAlike =
      groupToShape[other] === groupToShape[own[k]] &&
      groupNodes[nodeStarts[own[k]]] - groupNodes[nodeStarts[other]] === node - model;
  }
  if (isAlike) return model;
  keyToModel[key] = node;
  return -1;
}

function shiftColumns(model: i32, node: i32): i32 {
  let at = rowStarts[node];
  for (let k = rowStarts[model], end = rowStarts[model + 1]; k < end; k++)
    columns[at++] = columns[k] + node - model;
  return at;
}

/** Two levels of bits sort the neighbours: one for each node, and one for each word of those. Both end up clear. */
function listColumns(node: i32, bits: Integers, words: Integers): i32 {
  let least = node;
  let most = node;
  inline.always(mark(node, bits, words));
  for (let member = memberStarts[node], last = memberStarts[node + 1]; member < last; member++) {
    const group = memberships[member];
    for (let k = nodeStarts[group], end = nodeStarts[group + 1]; k < end; k++) {
      const other = groupNodes[k];
      inline.always(mark(other, bits, words));
      least = min(least, other);
      most = max(most, other);
    }
  }
  let at = rowStarts[node];
  for (let block = least >> 10; block <= most >> 10; block++) {
    for (let used = words[block]; used; used &= used - 1) {
      const word = (block << 5) + ctz(used);
      for (let set = bits[word]; set; set &= set - 1) columns[at++] = (word << 5) + ctz(set);
      bits[word] = 0;
    }
    words[block] = 0;
  }
  return at;
}

function mark(node: i32, bits: Integers, words: Integers): void {
  const known = bits[node >> 5];
  if (!known) words[node >> 10] |= 1 << (node >> 5);
  bits[node >> 5] = known | (1 << node);
}
