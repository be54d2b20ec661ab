// A stored matrix's rows and columns at some nodes, which ascend.
import { Blocks, createGraph, Graph } from '../graph';
import { createRecord, Integers, Numbers } from '../lists';
import { rowsAt } from './rows';

@unmanaged
export class Submatrix {
  graph: Graph;
  /** They stay where the matrix has them. */
  blocks: Blocks;
}

export function submatrix(
  size: i32,
  rowsOffset: usize,
  nodeCount: i32,
  list: usize,
  count: i32,
): Submatrix {
  const rows = rowsAt(rowsOffset);
  const nodes = Integers.at(list);
  const nodeToLocal = Integers.filled(nodeCount, -1);
  let bound = 1;
  for (let local = 0; local < count; local++) {
    nodeToLocal[nodes[local]] = local;
    bound += rows[nodes[local]].length;
  }
  const starts = Integers.create(count + 1);
  const columns = Integers.create(bound);
  const offsets = Integers.create(bound);
  starts[0] = 0;
  for (let local = 0, length = 0; local < count; local++) {
    const row = rows[nodes[local]];
    const others = row.columns;
    for (let k = 0, end = row.length, at = <i32>row.valuesOffset; k < end; k++, at += size * size) {
      const column = nodeToLocal[others[k]];
      offsets[length] = at;
      columns[length] = column;
      length += i32(column >= 0);
    }
    starts[local + 1] = length;
  }
  const part = createRecord<Submatrix>();
  part.graph = createGraph(count, starts.offset, columns.offset);
  part.blocks = createRecord<Blocks>();
  part.blocks.size = size;
  part.blocks.offsets = offsets;
  return part;
}

export function graphOf(part: Submatrix): Graph {
  return part.graph;
}

export function blocksOfPart(part: Submatrix): Blocks {
  return part.blocks;
}

/** The offset of 1 / √(size of the diagonal block) for each node. */
export function diagonalScales(graph: Graph, blocks: Blocks): usize {
  const scales = Numbers.create(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    let k = graph.starts[node];
    while (k + 1 < graph.starts[node + 1] && graph.columns[k] < node) k++;
    let sum = 0.0;
    for (let i = 0; i < blocks.size * blocks.size; i++) sum += abs(blocks[k][i]);
    scales[node] = sum > 0 ? 1 / sqrt(sum) : 1;
  }
  return scales.offset;
}
