// An axis from the graph alone: the distance from a node on the rim of each connected part.
import { Graph } from '../graph';
import { createRecord, Integers, Numbers } from '../lists';
import { Axis } from './axis';

const UNVISITED = -1.0;

export function createLevelAxis(nodeCount: i32): Axis {
  const axis = createRecord<Axis>();
  axis.coordinates = Numbers.zeros(nodeCount);
  axis.reaches = Numbers.create(nodeCount);
  return axis;
}

/** Measures within the listed nodes. Separate parts follow one another along the axis. */
export function measureLevels(
  axis: Axis,
  graph: Graph,
  nodes: Integers,
  count: i32,
  queue: Integers,
): void {
  const coordinates = axis.coordinates;
  for (let i = 0; i < count; i++) coordinates[nodes[i]] = UNVISITED;
  for (let i = 0, level = 0.0; i < count; i++) {
    if (coordinates[nodes[i]] !== UNVISITED) continue;
    const reached = search(axis, graph, nodes[i], level, queue);
    for (let k = 0; k < reached; k++) coordinates[queue[k]] = UNVISITED;
    search(axis, graph, queue[reached - 1], level, queue);
    level = coordinates[queue[reached - 1]] + 1;
  }
}

/** Breadth first. Leaves the nodes that it reached in the queue, and returns their number. */
function search(axis: Axis, graph: Graph, source: i32, level: f64, queue: Integers): i32 {
  const coordinates = axis.coordinates;
  const columns = graph.columns;
  coordinates[source] = level;
  queue[0] = source;
  let count = 1;
  for (let head = 0; head < count; head++) {
    const node = queue[head];
    for (let k = graph.starts[node], end = graph.starts[node + 1]; k < end; k++) {
      if (coordinates[columns[k]] !== UNVISITED) continue;
      coordinates[columns[k]] = coordinates[node] + 1;
      queue[count++] = columns[k];
    }
  }
  // Neighbours are at most one level apart, and the last level has none beyond it.
  const last = coordinates[queue[count - 1]];
  for (let k = 0; k < count; k++) axis.reaches[queue[k]] = min(coordinates[queue[k]] + 1, last);
  return count;
}
