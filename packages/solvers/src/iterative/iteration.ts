import type { SparseMatrix } from '@slabwise/core';
import type { MultigridArena, StoredMatrix } from '@slabwise/sparse';
import { DOUBTFUL_RESIDUAL } from '../direct/refinement.js';
import { Krylov, type Preconditioner } from './krylov.js';

const MOST_ITERATIONS = 500;
/** A cycle that leaves more than this share of the true residual has stalled. */
const STAGNATION = 0.2;
/** A guess with a larger relative residual is worse than none. */
const WILD_GUESS = 1e3;
/** Round-off leaves up to this share of a row's terms in its residual. */
const ROUND_OFF = 16 * Number.EPSILON;

export interface Outcome {
  /** Missing if the iteration stalled. */
  readonly solution?: Float64Array;
  readonly iterations: number;
  /** Relative to the right-hand side. */
  readonly residual: number;
}

/** Restarted GMRES, which believes only the true residual. */
export class Iteration {
  private readonly krylov: Krylov;
  private readonly size: number;
  private readonly x: number;
  private readonly b: number;
  private readonly residual: number;

  constructor(
    private readonly arena: MultigridArena,
    private readonly matrix: SparseMatrix,
    private readonly stored: StoredMatrix,
    precondition: Preconditioner,
  ) {
    this.size = matrix.nodeCount * matrix.blockSize;
    this.krylov = new Krylov(arena, stored, precondition);
    this.x = arena.allocate(this.size);
    this.b = arena.allocate(this.size);
    this.residual = arena.allocate(this.size);
  }

  /** `scale` is the norm of the right-hand side, and positive. */
  run(
    rightHandSide: Float64Array,
    scale: number,
    tolerance: number,
    guess?: Float64Array,
  ): Outcome {
    divide(rightHandSide, scale, this.view(this.b));
    if (guess) divide(guess, scale, this.view(this.x));
    let residual = guess ? this.updateResidual() : Infinity;
    if (!(residual < WILD_GUESS)) {
      this.view(this.x).fill(0);
      this.view(this.residual).set(this.view(this.b));
      residual = 1;
    }
    let iterations = 0;
    let previous = Infinity;
    while (!this.isSolved(residual, tolerance)) {
      if (!(residual < STAGNATION * previous) || iterations >= MOST_ITERATIONS) {
        return { iterations, residual };
      }
      // A last small step is not a stall, so each cycle aims well below the share that would be.
      const target = Math.min(tolerance, (STAGNATION * residual) / 2);
      iterations += this.krylov.improve(this.x, this.residual, target);
      previous = residual;
      residual = this.updateResidual();
    }
    const solution = new Float64Array(this.size);
    divide(this.view(this.x), 1 / scale, solution);
    return { solution, iterations, residual };
  }

  private view(offset: number): Float64Array {
    return this.arena.values.subarray(offset, offset + this.size);
  }

  private updateResidual(): number {
    const { arena, residual, size } = this;
    arena.multiply(this.stored, this.x, residual);
    subtractFrom(this.view(this.b), this.view(residual));
    return Math.sqrt(arena.dot(residual, residual, size));
  }

  /** Extrapolation of high order makes rows so large that round-off alone exceeds the tolerance. */
  private isSolved(residual: number, tolerance: number): boolean {
    if (residual <= tolerance) return true;
    return (
      residual <= DOUBTFUL_RESIDUAL &&
      isRoundOff(this.matrix, this.view(this.x), this.view(this.residual), tolerance)
    );
  }
}

/** Whether the residual is within the tolerance, without the entries that round-off accounts for. */
function isRoundOff(
  { blockSize, starts, columns, values }: SparseMatrix,
  x: Float64Array,
  residual: Float64Array,
  tolerance: number,
): boolean {
  const negligible = tolerance / (4 * Math.sqrt(x.length));
  let square = 0;
  for (let row = 0; row < x.length && square <= tolerance ** 2; row++) {
    let terms = 0;
    if (Math.abs(residual[row]) > negligible) {
      const node = Math.floor(row / blockSize);
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const at = (k * blockSize + (row % blockSize)) * blockSize;
        for (let j = 0; j < blockSize; j++) {
          terms += Math.abs(values[at + j] * x[columns[k] * blockSize + j]);
        }
      }
    }
    if (Math.abs(residual[row]) > ROUND_OFF * terms) square += residual[row] ** 2;
  }
  return square <= tolerance ** 2;
}

function divide(source: Float64Array, divisor: number, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = source[i] / divisor;
}

function subtractFrom(minuend: Float64Array, vector: Float64Array): void {
  for (let i = 0; i < vector.length; i++) vector[i] = minuend[i] - vector[i];
}
