import type { LinearSystem } from '@slabwise/core';
import type { Front, FrontalArena } from '@slabwise/sparse';
import type { Analysis } from './analysis.js';
import { singularError } from './errors.js';
import { FrontStack, type Pending } from './front-stack.js';
import type { Scaling } from './scaling.js';

/** Room on the stacks for delayed pivots, as a multiple of what the analysis predicts. */
const STACK_MARGIN = 1.05;

/**
 * The numerical factorisation of the scaled matrix. A front holds its own nodes, then the unknowns
 * for which its children found no good pivot, then its border.
 */
export class Multifrontal {
  /** The offset in the arena of the pivots' magnitudes, by row. */
  readonly pivots: number;
  private readonly stacks: FrontStack[];
  private readonly runs: number;
  /** Where each node starts in the front in hand. */
  private readonly nodeToPosition: Int32Array;

  constructor(
    private readonly system: LinearSystem,
    private readonly mirrors: Int32Array,
    private readonly analysis: Analysis,
    private readonly scaling: Scaling,
    private readonly arena: FrontalArena,
  ) {
    const { nodeCount, blockSize } = system.matrix;
    this.stacks = planStacks(analysis, blockSize, arena);
    this.pivots = arena.allocate(nodeCount * blockSize);
    this.runs = arena.allocateIntegers(2 * (nodeCount + 1));
    this.nodeToPosition = new Int32Array(nodeCount);
  }

  /** Call it for each front in turn. */
  factorFront(index: number): Front {
    const { arena } = this;
    const { frontStarts, borderStarts, parents, depths } = this.analysis;
    const { blockSize } = this.system.matrix;
    const below = this.stacks[(depths[index] + 1) & 1];
    const own = (frontStarts[index + 1] - frontStarts[index]) * blockSize;
    let children = 0;
    let delayed = 0;
    for (let i = below.pending.length - 1; i >= 0; i--, children++) {
      const child = below.pending[i];
      if (parents[child.index] !== index) break;
      delayed += child.front.summedEnd - child.front.pivotEnd;
    }
    const border = (borderStarts[index + 1] - borderStarts[index]) * blockSize;
    const front = arena.createFront(own + delayed, border);
    const stack = this.stacks[depths[index] & 1];
    const matrix = stack.push(index, front);
    arena.clear(front, matrix);
    const { rankToNode, borders } = this.analysis;
    this.place(front, front.first, rankToNode, frontStarts[index], frontStarts[index + 1]);
    this.place(front, front.summedEnd, borders, borderStarts[index], borderStarts[index + 1]);
    this.copyEntries(index, front, matrix);
    for (let position = front.first + own; children > 0; children--) {
      position = this.addChild(front, matrix, below.pop(), below.base, position);
    }
    const vanished = arena.eliminate(front, matrix, this.pivots);
    if (vanished >= 0) throw singularError(this.system, Math.floor(vanished / blockSize));
    if (parents[index] < 0) stack.pop();
    return front;
  }

  /** Gives nodes[begin..end) the front's rows and columns from `position` on. */
  private place(
    front: Front,
    position: number,
    nodes: Int32Array,
    begin: number,
    end: number,
  ): void {
    const { blockSize } = this.system.matrix;
    const { integers } = this.arena;
    const { rows, columns } = front;
    for (let k = begin; k < end; k++) {
      this.nodeToPosition[nodes[k]] = position;
      for (let i = 0; i < blockSize; i++, position++) {
        integers[rows + position] = integers[columns + position] = nodes[k] * blockSize + i;
      }
    }
  }

  /** Copies in the blocks of the front's own rows and columns that no earlier front took. */
  private copyEntries(index: number, { stride }: Front, matrix: number): void {
    const { nodeToPosition, mirrors } = this;
    const { starts, columns, blockSize, values } = this.system.matrix;
    const { frontStarts, rankToNode, nodeToRank } = this.analysis;
    const { rowScales, columnScales } = this.scaling;
    const target = this.arena.values;
    const begin = frontStarts[index];
    const end = frontStarts[index + 1];
    for (let rank = begin; rank < end; rank++) {
      const node = rankToNode[rank];
      const here = nodeToPosition[node];
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const other = columns[k];
        if (nodeToRank[other] < begin) continue;
        const there = nodeToPosition[other];
        const scale = rowScales[node] * columnScales[other];
        copyBlock(target, matrix + here * stride + there, stride, values, k, blockSize, scale);
        if (nodeToRank[other] < end) continue;
        const mirrorScale = rowScales[other] * columnScales[node];
        const at = matrix + there * stride + here;
        copyBlock(target, at, stride, values, mirrors[k], blockSize, mirrorScale);
      }
    }
  }

  /** Adds a child's complement. Its delayed unknowns go to `position`; returns where they end. */
  private addChild(
    front: Front,
    matrix: number,
    { index, front: child, offset }: Pending,
    base: number,
    position: number,
  ): number {
    const { borderStarts, borders } = this.analysis;
    const { blockSize } = this.system.matrix;
    const { integers } = this.arena;
    const delayed = child.summedEnd - child.pivotEnd;
    for (let i = 0; i < delayed; i++) {
      integers[front.rows + position + i] = integers[child.rows + child.pivotEnd + i];
      integers[front.columns + position + i] = integers[child.columns + child.pivotEnd + i];
    }
    let run = this.runs;
    if (delayed > 0) {
      integers[run++] = position;
      integers[run++] = delayed;
    }
    for (let k = borderStarts[index], expected = -1; k < borderStarts[index + 1]; k++) {
      const target = this.nodeToPosition[borders[k]];
      if (target !== expected) {
        integers[run++] = target;
        integers[run++] = 0;
      }
      integers[run - 1] += blockSize;
      expected = target + blockSize;
    }
    this.arena.extendAdd(front, matrix, child, base + offset, this.runs, (run - this.runs) / 2);
    return position + delayed;
  }
}

function copyBlock(
  target: Float64Array,
  at: number,
  stride: number,
  values: Float64Array,
  block: number,
  size: number,
  scale: number,
): void {
  for (let i = 0, from = block * size * size; i < size; i++, at += stride, from += size) {
    // Most rows are too short to pay for a loop.
    target[at] = scale * values[from];
    if (size > 1) target[at + 1] = scale * values[from + 1];
    if (size > 2) target[at + 2] = scale * values[from + 2];
    for (let j = 3; j < size; j++) target[at + j] = scale * values[from + j];
  }
}

/** Sizes the stacks, and reserves room for the factors, so that too large a system fails at once. */
function planStacks(analysis: Analysis, blockSize: number, arena: FrontalArena): FrontStack[] {
  const { frontStarts, borderStarts, parents, depths } = analysis;
  const childLengths = new Float64Array(parents.length);
  const tops = [0, 0];
  const peaks = [0, 0];
  let factors = 0;
  for (let index = 0; index < parents.length; index++) {
    const own = (frontStarts[index + 1] - frontStarts[index]) * blockSize;
    const border = (borderStarts[index + 1] - borderStarts[index]) * blockSize;
    const length = arena.matrixLength(own, border);
    const parity = depths[index] & 1;
    factors += arena.frontLength(own, border);
    peaks[parity] = Math.max(peaks[parity], tops[parity] + length);
    tops[1 - parity] -= childLengths[index];
    if (parents[index] < 0) continue;
    tops[parity] += length;
    childLengths[parents[index]] += length;
  }
  arena.reserve(factors + STACK_MARGIN * (peaks[0] + peaks[1]));
  return peaks.map((peak) => new FrontStack(arena, Math.ceil(STACK_MARGIN * peak)));
}
