import type { SolverArena, StoredMatrix } from '@slabwise/sparse/internal';

/** Sets x to about A⁻¹ b. Both are offsets, and b has length 1. Unless `precise`, it may use single precision. */
export type Preconditioner = (x: number, b: number, precise: boolean) => void;

/** How far a cycle has come. The residuals are norms, by its recurrence. */
export interface Progress {
  readonly residual: number;
  /** After the first step. */
  readonly firstResidual: number;
  /** An estimate of the error's norm: the steps to come, if they shrink as the residual last did. */
  error(): number;
}

const LONGEST_CYCLE = 50;
const SHORTEST_CYCLE = 10;
/** A step that leaves more of the residual may owe that to round-off, as with coefficients of high contrast. */
const SLOW_RATE = 0.5;
/** Cycles are shortened to keep their vectors within this many numbers, or 1 GB. */
const MOST_NUMBERS = 2 ** 27;

/** Flexible GMRES, preconditioned on the right. Its vectors are allocated as it needs them. */
export class Krylov {
  private readonly arena: SolverArena;
  private readonly size: number;
  private readonly cycleLength: number;
  /** Orthonormal. */
  private readonly basis: number[] = [];
  /** The preconditioned basis. */
  private readonly directions: number[] = [];

  constructor(
    private readonly matrix: StoredMatrix,
    private readonly precondition: Preconditioner,
  ) {
    this.arena = matrix.arena;
    this.size = matrix.nodeCount * matrix.blockSize;
    const fitting = Math.floor(MOST_NUMBERS / (2 * this.size));
    this.cycleLength = Math.max(SHORTEST_CYCLE, Math.min(LONGEST_CYCLE, fitting));
  }

  /**
   * One cycle: corrects x until `isEnough` says so, or the basis is full. It overwrites `residual`,
   * and returns the number of iterations.
   */
  improve(x: number, residual: number, isEnough: (progress: Progress) => boolean): number {
    const { arena, size, basis, directions } = this;
    const problem = new LeastSquares(this.normalise(residual, 0));
    let count = 0;
    let precise = false;
    for (let firstResidual = 0; count < this.cycleLength && problem.misfit > 0;) {
      const before = problem.misfit;
      const direction = (directions[count] ??= arena.allocate(size));
      this.precondition(direction, basis[count], precise);
      this.matrix.multiply(direction, residual);
      const column = basis.slice(0, count + 1).map((vector) => {
        const component = arena.dot(vector, residual, size);
        arena.addScaled(residual, -component, vector, size);
        return component;
      });
      problem.addColumn([...column, this.normalise(residual, count + 1)]);
      if (count++ === 0) firstResidual = problem.misfit;
      const rate = problem.misfit / before;
      precise ||= rate > SLOW_RATE;
      const error = (): number => {
        const step = problem.solve().at(-1)! * Math.sqrt(arena.dot(direction, direction, size));
        return (Math.abs(step) * rate) / (1 - rate);
      };
      if (isEnough({ residual: problem.misfit, firstResidual, error })) break;
    }
    problem.solve().forEach((weight, k) => arena.addScaled(x, weight, directions[k], size));
    return count;
  }

  /** Makes a basis vector of `vector`, and returns the length that it had. */
  private normalise(vector: number, index: number): number {
    const { arena, size } = this;
    const length = Math.sqrt(arena.dot(vector, vector, size));
    const target = (this.basis[index] ??= arena.allocate(size));
    arena.scale(target, length > 0 ? 1 / length : 0, vector, size);
    return length;
  }
}

/** Minimises |length e₁ - H y| for a growing Hessenberg matrix H, by Givens rotations. */
class LeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: (readonly [number, number])[] = [];
  private readonly data: number[];

  constructor(length: number) {
    this.data = [length];
  }

  get misfit(): number {
    return Math.abs(this.data[this.columns.length]);
  }

  addColumn(column: number[]): void {
    const last = this.columns.length;
    const rotate = (vector: number[], k: number): void => {
      const [cosine, sine] = this.rotations[k];
      const upper = vector[k];
      vector[k] = cosine * upper + sine * vector[k + 1];
      vector[k + 1] = cosine * vector[k + 1] - sine * upper;
    };
    for (let k = 0; k < last; k++) rotate(column, k);
    const radius = Math.hypot(column[last], column[last + 1]);
    this.rotations.push([column[last] / radius, column[last + 1] / radius]);
    rotate(column, last);
    this.data.push(0);
    rotate(this.data, last);
    this.columns.push(column);
  }

  solve(): number[] {
    const weights = this.data.slice(0, -1);
    for (let k = weights.length - 1; k >= 0; k--) {
      weights[k] /= this.columns[k][k];
      for (let i = 0; i < k; i++) weights[i] -= weights[k] * this.columns[k][i];
    }
    return weights;
  }
}
