import { bestCut, createHistogram, spatialAxes, type Axis, type Cut, type Graph } from './axis.js';
import { LevelAxis } from './levels.js';

/**
 * An elimination order, and its tree of fronts with children before parents. No edge joins two
 * fronts unless one is an ancestor of the other.
 */
export interface Dissection {
  readonly rankToNode: Int32Array;
  /** Front f eliminates the ranks from frontStarts[f] up to frontStarts[f + 1]. */
  readonly frontStarts: readonly number[];
  /** -1 for a root. */
  readonly parents: readonly number[];
}

const LEFT = 0;
const RIGHT = 1;
const SEPARATOR = 2;

/** Nested dissection, down to parts of `leafSize` nodes or parts that no cut divides. */
export function dissect(
  graph: Graph,
  positions: Float64Array | undefined,
  leafSize: number,
): Dissection {
  const dissector = new Dissector(graph, spatialAxes(graph, positions), leafSize);
  dissector.order(0, graph.nodeCount);
  const { rankToNode, frontStarts, parents } = dissector;
  return { rankToNode, frontStarts, parents };
}

class Dissector {
  readonly rankToNode: Int32Array;
  readonly frontStarts = [0];
  readonly parents: number[] = [];
  /** The fronts that have no parent yet. */
  private readonly orphans: number[] = [];
  /** A separator keeps its label, which hides it from the cuts within its two sides. */
  private readonly sides: Uint8Array;
  private readonly spare: Int32Array;
  private readonly histogram = createHistogram();
  private levels: LevelAxis | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly axes: readonly Axis[],
    private readonly leafSize: number,
  ) {
    this.rankToNode = new Int32Array(graph.nodeCount);
    for (let node = 0; node < graph.nodeCount; node++) this.rankToNode[node] = node;
    this.sides = new Uint8Array(graph.nodeCount);
    this.spare = new Int32Array(graph.nodeCount);
  }

  order(begin: number, end: number): void {
    const { orphans, parents, frontStarts } = this;
    const olderOrphans = orphans.length;
    const cut = end - begin > this.leafSize ? this.chooseCut(begin, end) : undefined;
    if (cut) {
      const separatorCount = this.label(cut, begin, end);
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
    if (frontStarts[parents.length] === end) return;
    while (orphans.length > olderOrphans) parents[orphans.pop()!] = parents.length;
    orphans.push(parents.length);
    parents.push(-1);
    frontStarts.push(end);
  }

  private chooseCut(begin: number, end: number): Cut | undefined {
    let best: Cut | undefined;
    for (const axis of this.axes) {
      const cut = bestCut(axis, this.rankToNode, begin, end, this.histogram);
      if (cut && (!best || cut.cost < best.cost)) best = cut;
    }
    if (best) return best;
    this.levels ??= new LevelAxis(this.graph);
    this.levels.measure(this.rankToNode, begin, end);
    return bestCut(this.levels, this.rankToNode, begin, end, this.histogram);
  }

  /** Lists the separator in `spare`, and returns its size. */
  private label({ axis, level }: Cut, begin: number, end: number): number {
    const { rankToNode, sides, spare } = this;
    const { coordinates, reaches } = axis;
    let count = 0;
    for (let rank = begin; rank < end; rank++) {
      const node = rankToNode[rank];
      if (reaches[node] < level) sides[node] = LEFT;
      else if (coordinates[node] >= level) sides[node] = RIGHT;
      else sides[(spare[count++] = node)] = SEPARATOR;
    }
    return count;
  }

  /**
   * Moves to `target` each node of the separator that has no neighbour on `side`. Of the cells that
   * a cut crosses, this keeps only the nodes on their faces, whatever the order or the mesh.
   */
  private thin(separatorCount: number, side: number, target: number): void {
    const { sides, spare } = this;
    const { starts, columns } = this.graph;
    for (let i = 0; i < separatorCount; i++) {
      const node = spare[i];
      if (sides[node] !== SEPARATOR) continue;
      const end = starts[node + 1];
      let k = starts[node];
      while (k < end && sides[columns[k]] !== side) k++;
      if (k === end) sides[node] = target;
    }
  }

  /** A stable partition, so that neighbours in a separator stay close. Returns where `side` ends. */
  private moveToStart(side: number, begin: number, end: number): number {
    const { rankToNode, sides, spare } = this;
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
