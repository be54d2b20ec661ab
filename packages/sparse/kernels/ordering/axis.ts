import { Graph } from '../graph';
import { createRecords, Integers, Numbers, Records } from '../lists';

/** A direction to cut across. */
@unmanaged
export class Axis {
  coordinates: Numbers;
  /** The largest coordinate among a node and its neighbours. */
  reaches: Numbers;
}

/** Nodes whose reach is below `level` go left, and those whose coordinate is not go right. */
@unmanaged
export class Cut {
  level: f64;
  cost: f64;
  axis: Axis;
}

const MOST_BINS = 256;
export const HISTOGRAM_LENGTH = 2 * (MOST_BINS + 1);
/** Irrational, so that no cut falls on a line of nodes, where round-off would make it ragged. */
const BIN_SHIFT = 0.381966011250105;
/** Added to a separator's size, so that of two empty separators the better balanced one wins. */
const EMPTY_SEPARATOR_COST = 0.25;

export function areFinite(numbers: Numbers, length: i32): bool {
  for (let k = 0; k < length; k++) if (!isFinite(numbers[k])) return false;
  return true;
}

export function spatialAxes(graph: Graph, positions: Numbers, dimension: i32): Records<Axis> {
  const axes = createRecords<Axis>(dimension);
  for (let direction = 0; direction < dimension; direction++) {
    const coordinates = Numbers.create(graph.nodeCount);
    for (let node = 0; node < graph.nodeCount; node++) {
      coordinates[node] = positions[node * dimension + direction];
    }
    axes[direction].coordinates = coordinates;
    axes[direction].reaches = findReaches(graph, coordinates);
  }
  return axes;
}

function findReaches(graph: Graph, coordinates: Numbers): Numbers {
  const columns = graph.columns;
  const reaches = Numbers.create(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    let reach = f64x2.splat(coordinates[node]);
    for (let k = graph.starts[node], end = graph.starts[node + 1]; k < end; k++) {
      reach = f64x2.pmax(reach, v128.load64_zero(coordinates.from(columns[k]).address));
    }
    reaches[node] = f64x2.extract_lane(reach, 0);
  }
  return reaches;
}

/**
 * Replaces `best` by the cut of the nodes across an axis with the least |separator| / (|left| |right|),
 * if that is less. Two histograms give these sizes for every level at once.
 */
export function improveCut(
  best: Cut,
  axis: Axis,
  nodes: Integers,
  count: i32,
  histogram: Integers,
): void {
  const coordinates = axis.coordinates;
  const reaches = axis.reaches;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    const coordinate = coordinates[nodes[i]];
    if (coordinate < low) low = coordinate;
    if (coordinate > high) high = coordinate;
  }
  const bins = min(count, MOST_BINS);
  const scale = <f64>bins / (high - low);
  if (!(scale > 0 && scale < Infinity)) return;
  for (let i = 0; i < 2 * bins; i++) histogram[i] = 0;
  for (let i = 0; i < count; i++) {
    const reach = reaches[nodes[i]];
    const bin = <i32>((coordinates[nodes[i]] - low) * scale + BIN_SHIFT);
    histogram[2 * bin] += 1;
    if (reach >= high) continue;
    const reachBin = <i32>((reach - low) * scale + BIN_SHIFT);
    histogram[2 * reachBin + 1] += 1;
  }
  for (let bin = 0, below = 0, left = 0; bin < bins; bin++) {
    below += histogram[2 * bin];
    left += histogram[2 * bin + 1];
    const balance = <f64>left * <f64>(count - below);
    const size = <f64>(below - left) + EMPTY_SEPARATOR_COST;
    if (balance > 0 && size < best.cost * balance) {
      best.cost = size / balance;
      best.level = low + (<f64>(bin + 1) - BIN_SHIFT) / scale;
      best.axis = axis;
    }
  }
}
