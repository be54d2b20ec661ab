import type { Axis, Graph } from './axis.js';

const UNVISITED = -1;

/** An axis from the graph alone: the distance from a node on the rim of each connected part. */
export class LevelAxis implements Axis {
  readonly coordinates: Float64Array;
  readonly reaches: Float64Array;
  private readonly queue: Int32Array;

  constructor(private readonly graph: Graph) {
    this.coordinates = new Float64Array(graph.nodeCount);
    this.reaches = new Float64Array(graph.nodeCount);
    this.queue = new Int32Array(graph.nodeCount);
  }

  /** Measures within nodes[begin..end). Separate parts follow one another along the axis. */
  measure(nodes: Int32Array, begin: number, end: number): void {
    const { coordinates, queue } = this;
    for (let i = begin; i < end; i++) coordinates[nodes[i]] = UNVISITED;
    for (let i = begin, level = 0; i < end; i++) {
      if (coordinates[nodes[i]] !== UNVISITED) continue;
      const count = this.search(nodes[i], level);
      for (let k = 0; k < count; k++) coordinates[queue[k]] = UNVISITED;
      this.search(queue[count - 1], level);
      level = coordinates[queue[count - 1]] + 1;
    }
  }

  /** Breadth first. Leaves the nodes that it reached in the queue, and returns their number. */
  private search(source: number, level: number): number {
    const { coordinates, reaches, queue } = this;
    const { starts, columns } = this.graph;
    coordinates[source] = level;
    queue[0] = source;
    let count = 1;
    for (let head = 0; head < count; head++) {
      const node = queue[head];
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        if (coordinates[columns[k]] !== UNVISITED) continue;
        coordinates[columns[k]] = coordinates[node] + 1;
        queue[count++] = columns[k];
      }
    }
    // Neighbours are at most one level apart, and the last level has none beyond it.
    const last = coordinates[queue[count - 1]];
    for (let k = 0; k < count; k++) reaches[queue[k]] = Math.min(coordinates[queue[k]] + 1, last);
    return count;
  }
}
