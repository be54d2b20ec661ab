import type { Transfer } from '@slabwise/sparse';
import type { Graph } from '../ordering/axis.js';
import type { Interpolation } from './interpolation.js';

export interface CoarseSpace {
  readonly prolongation: Transfer;
  readonly restriction: Transfer;
  readonly positions: Float64Array;
}

/**
 * A function whose support falls apart in the matrix's graph becomes one for each part, so that
 * nothing reaches across a gap or a thin wall. This changes the interpolation in place.
 */
export function coarseSpace(
  graph: Graph,
  { prolongation, vertices }: Interpolation,
  dimension: number,
): CoarseSpace {
  const vertexCount = vertices.length / dimension;
  const supports = transposed(prolongation, vertexCount);
  const copies = splitSupports(graph, supports);
  if (copies.length === 0) return { prolongation, restriction: supports, positions: vertices };

  const all = new Float64Array(vertices.length + copies.length * dimension);
  all.set(vertices);
  copies.forEach(({ vertex, nodes }, index) => {
    const copy = vertexCount + index;
    all.copyWithin(copy * dimension, vertex * dimension, (vertex + 1) * dimension);
    const { starts, columns } = prolongation;
    for (const node of nodes) columns[columns.indexOf(vertex, starts[node])] = copy;
  });
  const restriction = transposed(prolongation, vertexCount + copies.length);
  return { prolongation, restriction, positions: all };
}

/** Every connected part of each vertex's support but the first. */
function splitSupports(
  { nodeCount, starts, columns }: Graph,
  supports: Transfer,
): { vertex: number; nodes: Int32Array }[] {
  const parts = [];
  const unreached = new Uint8Array(nodeCount);
  const queue = new Int32Array(nodeCount);
  for (let vertex = 0; vertex + 1 < supports.starts.length; vertex++) {
    const first = supports.starts[vertex];
    const size = supports.starts[vertex + 1] - first;
    for (let k = first; k < first + size; k++) unreached[supports.columns[k]] = 1;
    // The middle node's row mostly reaches all the others at once.
    for (let seed = size >> 1, reached = 0; reached < size; seed++) {
      const source = supports.columns[first + (seed % size)];
      if (!unreached[source]) continue;
      const begin = reached;
      unreached[source] = 0;
      queue[reached++] = source;
      for (let head = begin; head < reached && reached < size; head++) {
        for (let k = starts[queue[head]], end = starts[queue[head] + 1]; k < end; k++) {
          if (!unreached[columns[k]]) continue;
          unreached[columns[k]] = 0;
          queue[reached++] = columns[k];
        }
      }
      if (begin > 0) parts.push({ vertex, nodes: queue.slice(begin, reached) });
    }
  }
  return parts;
}

function transposed(transfer: Transfer, columnCount: number): Transfer {
  const { length } = transfer.columns;
  const starts = columnStarts(transfer.columns, columnCount);
  const result = { starts, columns: new Int32Array(length), weights: new Float64Array(length) };
  moveEntries(transfer, result, starts.slice());
  return result;
}

function columnStarts(columns: Int32Array, columnCount: number): Int32Array {
  const starts = new Int32Array(columnCount + 1);
  for (let k = 0; k < columns.length; k++) starts[columns[k] + 1]++;
  for (let column = 0; column < columnCount; column++) starts[column + 1] += starts[column];
  return starts;
}

function moveEntries(
  { starts, columns, weights }: Transfer,
  target: Transfer,
  next: Int32Array,
): void {
  for (let row = 0, k = 0; row + 1 < starts.length; row++) {
    for (const end = starts[row + 1]; k < end; k++) {
      const at = next[columns[k]]++;
      target.columns[at] = row;
      target.weights[at] = weights[k];
    }
  }
}
