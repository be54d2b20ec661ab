// Equilibrates by nodes: the unknowns of a block are coefficients in time, and of one size.
// Slivers and extrapolation scale a basis function, so a row and its column alike. A symmetric
// scaling comes first to undo that, which scaling rows and then columns would not.
import { Blocks, Graph } from '../graph';
import { Numbers } from '../lists';

/**
 * Writes factors for each node's rows and columns, which bring the largest block of each to size 1.
 * A row or column of zeros gets an infinite one. Returns -1, or a node whose row is not finite.
 */
export function equilibrate(graph: Graph, blocks: Blocks, rowsOut: usize, columnsOut: usize): i32 {
  const starts = graph.starts;
  const columns = graph.columns;
  const sizes = blockSizes(blocks, starts[graph.nodeCount]);
  const symmetric = symmetricScales(graph, sizes);
  const columnLargest = Numbers.zeros(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    const end = starts[node + 1];
    let largest = 0.0;
    for (let k = starts[node]; k < end; k++) {
      if (!(abs(sizes[k]) < Infinity)) return node;
      const size = abs(sizes[k]) * symmetric[columns[k]];
      if (size > largest) largest = size;
    }
    const scale = 1 / largest;
    Numbers.at(rowsOut)[node] = scale;
    for (let k = starts[node]; k < end; k++) {
      const size = abs(sizes[k]) * scale;
      if (size > columnLargest[columns[k]]) columnLargest[columns[k]] = size;
    }
  }
  for (let node = 0; node < graph.nodeCount; node++) {
    Numbers.at(columnsOut)[node] = 1 / columnLargest[node];
  }
  return -1;
}

/** The sum of magnitudes in each of some consecutive blocks, up to its sign. */
function blockSizes(blocks: Blocks, count: i32): Numbers {
  const values = blocks.first;
  const area = blocks.size * blocks.size;
  if (area === 1) return values;
  const sizes = Numbers.create(count);
  for (let block = 0, at = 0; block < count; block++) {
    let sum = 0.0;
    for (const end = at + area; at < end; at++) sum += abs(values[at]);
    sizes[block] = sum;
  }
  return sizes;
}

/**
 * 1 / √diagonal. A node with a weak diagonal, such as a pressure, is scaled by its coupling to
 * the nodes with stronger ones instead.
 */
function symmetricScales(graph: Graph, sizes: Numbers): Numbers {
  const starts = graph.starts;
  const columns = graph.columns;
  const roots = Numbers.zeros(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    let k = starts[node];
    while (k < starts[node + 1] && columns[k] < node) k++;
    if (k < starts[node + 1] && columns[k] === node) roots[node] = sqrt(abs(sizes[k]));
  }
  const scales = Numbers.create(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    const own = roots[node];
    let largest = own;
    for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
      const root = roots[columns[k]];
      if (abs(sizes[k]) > largest * root && root > own) largest = abs(sizes[k]) / root;
    }
    scales[node] = largest > 0 ? 1 / largest : 1;
  }
  return scales;
}
