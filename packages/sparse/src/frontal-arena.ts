import { Heap } from './heap.js';
import { instantiateKernels } from './kernels.js';

/**
 * A dense frontal matrix and its factors. Rows and columns have the positions from `first` up to
 * `end`; those before `summedEnd` are fully summed, and may be pivots. Zeros pad the matrix to
 * stride × stride, so that `summedEnd` and `stride` fall on the kernels' 4 × 4 tiles.
 */
export interface Front {
  readonly first: number;
  readonly summedEnd: number;
  readonly end: number;
  readonly stride: number;
  /** After elimination, the Schur complement starts here. Positions up to `summedEnd` are delayed. */
  pivotEnd: number;
  /** Offsets in `integers` of the caller's index for each position. Pivoting permutes them. */
  readonly rows: number;
  readonly columns: number;
  /** Offsets in `values` of the factors. */
  readonly lower: number;
  readonly upper: number;
}

type Kernel = (...parameters: number[]) => number;
type KernelName = 'clear' | 'eliminate' | 'extendAdd' | 'sweepBackward' | 'sweepForward';

const toTiles = (count: number): number => (count + 3) & ~3;

/** The length of one factor, as kernels/strips.ts lays it out. */
function factorLength(summed: number, rest: number): number {
  const triangle = toTiles(summed);
  return triangle * (summed + 2 - triangle / 2) + toTiles(rest) * summed;
}

/** Memory and SIMD kernels for the dense steps of a multifrontal LU. Numbers are passed by offset. */
export class FrontalArena extends Heap {
  private readonly kernels = instantiateKernels<Record<KernelName, Kernel>>(this.memory);
  private scratch = 0;
  private scratchLength = 0;

  /** The length of a front's matrix, which the caller places. */
  matrixLength(summed: number, rest: number): number {
    return (toTiles(summed) + toTiles(rest)) ** 2;
  }

  /** About what `createFront` allocates. */
  frontLength(summed: number, rest: number): number {
    return 2 * factorLength(summed, rest) + summed + rest;
  }

  /** Allocates the factors and indices of a front with `summed + rest` rows. */
  createFront(summed: number, rest: number): Front {
    const summedEnd = toTiles(summed);
    const first = summedEnd - summed;
    const stride = summedEnd + toTiles(rest);
    if (4 * stride > this.scratchLength) {
      this.scratchLength = 8 * stride;
      this.scratch = this.allocate(this.scratchLength);
    }
    const rows = this.allocateIntegers(2 * stride);
    return {
      first,
      summedEnd,
      end: summedEnd + rest,
      stride,
      pivotEnd: first,
      rows,
      columns: rows + stride,
      lower: this.allocate(factorLength(summed, rest)),
      upper: this.allocate(factorLength(summed, rest)),
    };
  }

  clear(front: Front, matrix: number): void {
    this.kernels.clear(matrix, front.stride * front.stride);
  }

  /**
   * Adds the Schur complement of `child` to `front`. `runs` is the offset of pairs of integers:
   * a position in `front`, and how many of the complement's next rows and columns start there.
   */
  extendAdd(
    front: Front,
    matrix: number,
    child: Front,
    childMatrix: number,
    runs: number,
    runCount: number,
  ): void {
    const complement = childMatrix + child.pivotEnd * (child.stride + 1);
    this.kernels.extendAdd(matrix, front.stride, complement, child.stride, runs, runCount);
  }

  /**
   * Takes every pivot that is at least 1% of the largest entry in its row, and leaves the Schur
   * complement in `matrix`. The pivots' magnitudes go to `pivots`, by row index. Returns -1, or the
   * index of a row that became zero, which shows that the matrix is singular.
   */
  eliminate(front: Front, matrix: number, pivots: number): number {
    const { lower, upper, rows, columns, first, summedEnd, stride } = front;
    const result = this.kernels.eliminate(
      matrix,
      lower,
      upper,
      rows,
      columns,
      this.scratch,
      pivots,
      first,
      summedEnd,
      stride,
    );
    if (result < 0) return this.integers[rows - 1 - result];
    front.pivotEnd = result;
    return -1;
  }

  /** One front's share of solving in place with L, or with Uᵀ. Call it for children first. */
  sweepForward(front: Front, vector: number, transposed: boolean): void {
    this.kernels.sweepForward(
      transposed ? front.upper : front.lower,
      transposed ? front.columns : front.rows,
      vector,
      this.scratch,
      front.first,
      front.summedEnd,
      front.pivotEnd,
      front.end,
    );
  }

  /** One front's share of solving with U, or with Lᵀ. Call it for parents first. */
  sweepBackward(front: Front, vector: number, solution: number, transposed: boolean): void {
    this.kernels.sweepBackward(
      transposed ? front.lower : front.upper,
      transposed ? front.columns : front.rows,
      vector,
      transposed ? front.rows : front.columns,
      solution,
      this.scratch,
      front.first,
      front.summedEnd,
      front.pivotEnd,
      front.end,
    );
  }

  override reset(): void {
    super.reset();
    this.scratchLength = 0;
  }
}
