import type { SparseMatrix } from '@slabwise/core';

export type Graph = Pick<SparseMatrix, 'nodeCount' | 'starts' | 'columns'>;

/** A direction to cut across. */
export interface Axis {
  readonly coordinates: Float64Array;
  /** The largest coordinate among a node and its neighbours. */
  readonly reaches: Float64Array;
}

/** Nodes whose reach is below `level` go left, and those whose coordinate is not go right. */
export interface Cut {
  readonly axis: Axis;
  readonly level: number;
  readonly cost: number;
}

const MOST_BINS = 256;
/** Irrational, so that no cut falls on a line of nodes, where round-off would make it ragged. */
const BIN_SHIFT = 0.381966011250105;
/** Added to a separator's size, so that of two empty separators the better balanced one wins. */
const EMPTY_SEPARATOR_COST = 0.25;

export function createHistogram(): Int32Array {
  return new Int32Array(2 * (MOST_BINS + 1));
}

/** One axis per dimension, or none if the positions are missing or unusable. */
export function spatialAxes(graph: Graph, positions: Float64Array | undefined): Axis[] {
  const dimension = positions ? positions.length / graph.nodeCount : 0;
  if (!positions || !Number.isInteger(dimension)) return [];
  for (let i = 0; i < positions.length; i++) if (!Number.isFinite(positions[i])) return [];
  return Array.from({ length: dimension }, (_, direction) => {
    const coordinates = new Float64Array(graph.nodeCount);
    for (let node = 0; node < graph.nodeCount; node++) {
      coordinates[node] = positions[node * dimension + direction];
    }
    return { coordinates, reaches: findReaches(graph, coordinates) };
  });
}

function findReaches(graph: Graph, coordinates: Float64Array): Float64Array {
  const { nodeCount, starts, columns } = graph;
  const reaches = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    let reach = coordinates[node];
    for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
      if (coordinates[columns[k]] > reach) reach = coordinates[columns[k]];
    }
    reaches[node] = reach;
  }
  return reaches;
}

/**
 * The cut of nodes[begin..end) across an axis with the least |separator| / (|left| |right|), if any
 * leaves nodes on both sides. Two histograms give these sizes for every level at once.
 */
export function bestCut(
  axis: Axis,
  nodes: Int32Array,
  begin: number,
  end: number,
  histogram: Int32Array,
): Cut | undefined {
  const { coordinates, reaches } = axis;
  let low = Infinity;
  let high = -Infinity;
  for (let i = begin; i < end; i++) {
    const coordinate = coordinates[nodes[i]];
    if (coordinate < low) low = coordinate;
    if (coordinate > high) high = coordinate;
  }
  if (!(high > low)) return undefined;
  const bins = Math.min(end - begin, MOST_BINS);
  const scale = bins / (high - low);
  for (let i = 0; i < 2 * bins; i++) histogram[i] = 0;
  for (let i = begin; i < end; i++) {
    const reach = reaches[nodes[i]];
    histogram[2 * (((coordinates[nodes[i]] - low) * scale + BIN_SHIFT) | 0)]++;
    if (reach < high) histogram[2 * (((reach - low) * scale + BIN_SHIFT) | 0) + 1]++;
  }
  let cost = Infinity;
  let bestBin = -1;
  for (let bin = 0, below = 0, left = 0; bin < bins; bin++) {
    below += histogram[2 * bin];
    left += histogram[2 * bin + 1];
    const balance = left * (end - begin - below);
    if (balance > 0 && below - left + EMPTY_SEPARATOR_COST < cost * balance) {
      cost = (below - left + EMPTY_SEPARATOR_COST) / balance;
      bestBin = bin;
    }
  }
  return bestBin < 0 ? undefined : { axis, level: low + (bestBin + 1 - BIN_SHIFT) / scale, cost };
}
