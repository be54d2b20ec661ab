import { createRecord, Integers, Numbers } from './lists';

/** A symmetric pattern that holds the diagonal, compressed by rows with ascending columns. */
@unmanaged
export class Graph {
  nodeCount: i32;
  starts: Integers;
  columns: Integers;
}

export function createGraph(nodeCount: i32, starts: usize, columns: usize): Graph {
  const graph = createRecord<Graph>();
  graph.nodeCount = nodeCount;
  graph.starts = Integers.at(starts);
  graph.columns = Integers.at(columns);
  return graph;
}

/** The values of a matrix on a graph. */
@unmanaged
export class Blocks {
  size: i32;
  first: Numbers;
  /** The offset of each block, or null if they follow one another from `first` on. */
  offsets: Integers | null;

  @inline @operator('[]') read(index: i32): Numbers {
    const offsets = this.offsets;
    return offsets ? Numbers.at(offsets[index]) : this.first.from(index * this.size * this.size);
  }
}

export function consecutiveBlocks(size: i32, first: usize): Blocks {
  const blocks = createRecord<Blocks>();
  blocks.size = size;
  blocks.first = Numbers.at(first);
  return blocks;
}

/** For block (i, j), the index of block (j, i). Null if the pattern is not symmetric and sorted. */
export function findMirrors(graph: Graph): Integers | null {
  const starts = graph.starts;
  const columns = graph.columns;
  const mirrors = Integers.create(starts[graph.nodeCount]);
  const next = starts.copy(graph.nodeCount, graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
      const other = columns[k];
      if (<u32>other >= <u32>graph.nodeCount) return null;
      const mirror = next[other];
      if (columns[mirror] !== node) return null;
      next[other] = mirror + 1;
      mirrors[k] = mirror;
    }
  }
  return mirrors;
}
