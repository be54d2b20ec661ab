import { Graph } from '../graph';
import { createRecord, Integers, Numbers, Records } from '../lists';
import { areFinite, Axis, Cut, HISTOGRAM_LENGTH, improveCut, spatialAxes } from './axis';
import { createLevelAxis, measureLevels } from './levels';

/**
 * An elimination order, and its tree of fronts with children before parents. No edge joins two
 * fronts unless one is an ancestor of the other.
 */
@unmanaged
export class Dissection {
  frontCount: i32;
  rankToNode: Integers;
  /** Front f eliminates the ranks from frontStarts[f] up to frontStarts[f + 1]. */
  frontStarts: Integers;
  /** -1 for a root. */
  parents: Integers;
}

const LEFT = 0;
const RIGHT = 1;
const SEPARATOR = 2;

/** Nested dissection, down to parts of `leafSize` nodes or parts that no cut divides. */
export function dissect(
  graph: Graph,
  positions: Numbers,
  dimension: i32,
  leafSize: i32,
): Dissection {
  const count = graph.nodeCount;
  const result = createRecord<Dissection>();
  result.rankToNode = Integers.create(count);
  for (let node = 0; node < count; node++) result.rankToNode[node] = node;
  result.frontStarts = Integers.filled(count + 1, 0);
  result.parents = Integers.create(count);

  const dissector = createRecord<Dissector>();
  dissector.graph = graph;
  dissector.result = result;
  dissector.leafSize = leafSize;
  dissector.axisCount = areFinite(positions, count * dimension) ? dimension : 0;
  dissector.axes = spatialAxes(graph, positions, dissector.axisCount);
  dissector.cut = createRecord<Cut>();
  dissector.histogram = Integers.create(HISTOGRAM_LENGTH);
  dissector.orphans = Integers.create(count);
  dissector.sides = Integers.filled(count, LEFT);
  dissector.spare = Integers.create(count);
  dissector.order(0, count);
  return result;
}

@unmanaged
class Dissector {
  graph: Graph;
  result: Dissection;
  leafSize: i32;
  axes: Records<Axis>;
  axisCount: i32;
  levels: Axis | null;
  cut: Cut;
  histogram: Integers;
  /** The fronts that have no parent yet. */
  orphans: Integers;
  orphanCount: i32;
  /** A separator keeps its label, which hides it from the cuts within its two sides. */
  sides: Integers;
  spare: Integers;

  order(begin: i32, end: i32): void {
    const olderOrphans = this.orphanCount;
    if (end - begin > this.leafSize && this.chooseCut(begin, end)) {
      const separatorCount = this.label(begin, end);
      this.thin(separatorCount, LEFT, RIGHT);
      this.thin(separatorCount, RIGHT, LEFT);
      const leftEnd = this.moveToStart(LEFT, begin, end);
      const rightEnd = this.moveToStart(RIGHT, leftEnd, end);
      // Rounding at the cut's level could empty a side, and then nothing would be gained.
      if (leftEnd > begin && rightEnd > leftEnd) {
        this.order(begin, leftEnd);
        this.order(leftEnd, rightEnd);
      }
    }
    const result = this.result;
    const front = result.frontCount;
    if (result.frontStarts[front] === end) return;
    for (let k = olderOrphans; k < this.orphanCount; k++) result.parents[this.orphans[k]] = front;
    this.orphans[olderOrphans] = front;
    this.orphanCount = olderOrphans + 1;
    result.parents[front] = -1;
    result.frontStarts[front + 1] = end;
    result.frontCount++;
  }

  /** False if no cut leaves nodes on both sides. */
  chooseCut(begin: i32, end: i32): bool {
    const cut = this.cut;
    const nodes = this.result.rankToNode.from(begin);
    cut.cost = Infinity;
    for (let k = 0; k < this.axisCount; k++) {
      improveCut(cut, this.axes[k], nodes, end - begin, this.histogram);
    }
    if (cut.cost < Infinity) return true;
    let levels = this.levels;
    if (!levels) this.levels = levels = createLevelAxis(this.graph.nodeCount);
    measureLevels(levels, this.graph, nodes, end - begin, this.spare);
    improveCut(cut, levels, nodes, end - begin, this.histogram);
    return cut.cost < Infinity;
  }

  /** Lists the separator in `spare`, and returns its size. */
  label(begin: i32, end: i32): i32 {
    const axis = this.cut.axis;
    const level = this.cut.level;
    const sides = this.sides;
    let count = 0;
    for (let rank = begin; rank < end; rank++) {
      const node = this.result.rankToNode[rank];
      if (axis.reaches[node] < level) sides[node] = LEFT;
      else if (axis.coordinates[node] >= level) sides[node] = RIGHT;
      else {
        sides[node] = SEPARATOR;
        this.spare[count++] = node;
      }
    }
    return count;
  }

  /**
   * Moves to `target` each node of the separator that has no neighbour on `side`. Of the cells that
   * a cut crosses, this keeps only the nodes on their faces, whatever the order or the mesh.
   */
  thin(separatorCount: i32, side: i32, target: i32): void {
    const sides = this.sides;
    const columns = this.graph.columns;
    for (let i = 0; i < separatorCount; i++) {
      const node = this.spare[i];
      if (sides[node] !== SEPARATOR) continue;
      const end = this.graph.starts[node + 1];
      let k = this.graph.starts[node];
      while (k < end && sides[columns[k]] !== side) k++;
      if (k === end) sides[node] = target;
    }
  }

  /** A stable partition, so that neighbours in a separator stay close. Returns where `side` ends. */
  moveToStart(side: i32, begin: i32, end: i32): i32 {
    const rankToNode = this.result.rankToNode;
    const sides = this.sides;
    const spare = this.spare;
    let kept = begin;
    let others = 0;
    for (let rank = begin; rank < end; rank++) {
      const node = rankToNode[rank];
      if (sides[node] === side) rankToNode[kept++] = node;
      else spare[others++] = node;
    }
    for (let i = 0; i < others; i++) rankToNode[kept + i] = spare[i];
    return kept;
  }
}
