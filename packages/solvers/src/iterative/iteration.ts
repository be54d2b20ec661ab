import type { SparseMatrix } from '@slabwise/core';
import type { MultigridArena, StoredMatrix } from '@slabwise/sparse';
import { DOUBTFUL_RESIDUAL } from '../direct/refinement.js';
import type { ToleranceRule } from '../tolerance.js';
import { Krylov, type Preconditioner } from './krylov.js';
import { normWithoutRoundOff, typicalDiagonal } from './residual-scales.js';

const MOST_ITERATIONS = 600;
/** A cycle that leaves more than this share of the true residual has stalled. */
const STAGNATION = 0.5;
/** A guess with a larger relative residual is worse than none. */
const WILD_GUESS = 1e3;

export interface Outcome {
  /** Missing if the iteration stalled. */
  readonly solution?: Float64Array;
  readonly iterations: number;
  /** Relative to the right-hand side. */
  readonly residual: number;
}

/**
 * Restarted GMRES, which believes only the true residual. A few penalised rows may make the
 * right-hand side far larger than the other rows' terms, so the residual must also be small
 * beside a typical diagonal entry times the solution.
 */
export class Iteration {
  private readonly krylov: Krylov;
  private readonly size: number;
  private readonly typicalDiagonal: number;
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
    this.typicalDiagonal = typicalDiagonal(matrix);
    this.x = arena.allocate(this.size);
    this.b = arena.allocate(this.size);
    this.residual = arena.allocate(this.size);
  }

  /** `scale` is the norm of the right-hand side, and positive. */
  run(
    rightHandSide: Float64Array,
    scale: number,
    toleranceFor: ToleranceRule,
    guess?: Float64Array,
  ): Outcome {
    this.store(rightHandSide, 1 / scale, this.b);
    if (guess) this.store(guess, 1 / scale, this.x);
    let residual = guess ? this.updateResidual() : Infinity;
    const guessed = residual < WILD_GUESS;
    if (!guessed) {
      this.view(this.x).fill(0);
      this.view(this.residual).set(this.view(this.b));
      residual = 1;
    }
    let iterations = 0;
    let tolerance = toleranceFor(0);
    for (let previous = Infinity; ;) {
      const unit = Math.min(1, this.typicalDiagonal * this.lengthOf(this.x));
      const goal = tolerance * unit;
      const excess = this.excess(residual, goal);
      if (excess <= goal) break;
      if (!(excess < STAGNATION * previous) || iterations >= MOST_ITERATIONS) {
        return { iterations, residual };
      }
      iterations += this.krylov.improve(this.x, this.residual, (firstResidual) => {
        if (guessed && previous === Infinity) tolerance = toleranceFor(firstResidual / unit);
        // A last small step is not a stall, so each cycle aims well below the share that would be.
        return Math.min(tolerance * Math.max(unit, residual), (STAGNATION * excess) / 4);
      });
      previous = excess;
      residual = this.updateResidual();
    }
    this.arena.scale(this.x, scale, this.x, this.size);
    return { solution: this.view(this.x).slice(), iterations, residual };
  }

  private store(vector: Float64Array, factor: number, offset: number): void {
    this.view(offset).set(vector);
    this.arena.scale(offset, factor, offset, this.size);
  }

  private view(offset: number): Float64Array {
    return this.arena.values.subarray(offset, offset + this.size);
  }

  private lengthOf(offset: number): number {
    return Math.sqrt(this.arena.dot(offset, offset, this.size));
  }

  private updateResidual(): number {
    const { arena, residual, size } = this;
    arena.multiply(this.stored, this.x, residual);
    arena.scale(residual, -1, residual, size);
    arena.addScaled(residual, 1, this.b, size);
    return this.lengthOf(this.residual);
  }

  /** Extrapolation of high order makes rows so large that round-off alone may exceed the goal. */
  private excess(residual: number, goal: number): number {
    if (residual <= goal || !(residual <= DOUBTFUL_RESIDUAL)) return residual;
    return normWithoutRoundOff(this.matrix, this.view(this.x), this.view(this.residual), goal);
  }
}
