import type { LinearSystem } from '@slabwise/core';
import type { SolverArena, StoredMatrix } from '@slabwise/sparse/internal';
import { rightHandSideNorm } from '../direct/refinement.js';
import type { Cycle } from '../multigrid/cycle.js';
import { isSafeSquare } from '../vectors.js';
import { Krylov } from './krylov.js';
import { isRoundOffSmall, normWithoutRoundOff } from './residual-scales.js';
import type { StoppingRule } from './stopping-rule.js';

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
 * Restarted GMRES, which holds the true residual to a tolerance. A few penalised rows may make the
 * right-hand side far larger than the other rows' terms, so the residual must also be small
 * beside a typical diagonal entry times the solution.
 */
export class Iteration {
  private readonly arena: SolverArena;
  private readonly krylov: Krylov;
  private readonly size: number;
  private readonly x: number;
  private readonly b: number;
  private readonly residual: number;

  constructor(
    private readonly system: LinearSystem,
    private readonly stored: StoredMatrix,
    private readonly cycle: Cycle,
    private readonly typicalDiagonal: number,
  ) {
    this.arena = stored.arena;
    this.size = stored.nodeCount * stored.blockSize;
    this.krylov = new Krylov(stored, cycle.precondition);
    this.x = this.arena.allocate(this.size);
    this.b = this.arena.allocate(this.size);
    this.residual = this.arena.allocate(this.size);
  }

  run(rightHandSide: Float64Array, rule: StoppingRule, guess?: Float64Array): Outcome {
    const scale = this.storeData(rightHandSide);
    if (scale === 0) return { solution: new Float64Array(this.size), iterations: 0, residual: 0 };
    // A guess leaves zeros where it has no past to go by, and the first step does not mend all that.
    const hasGaps = guess?.includes(0) ?? true;
    let residual = guess ? this.storeGuess(guess, scale, hasGaps) : Infinity;
    const guessed = residual < WILD_GUESS;
    if (!guessed) {
      this.view(this.x).fill(0);
      this.view(this.residual).set(this.view(this.b));
      residual = 1;
    }
    let iterations = 0;
    let tolerance = rule.tolerance(0);
    for (let previous = Infinity; ;) {
      const length = this.lengthOf(this.x);
      const unit = Math.min(1, this.typicalDiagonal * length);
      const goal = tolerance * unit;
      const excess = this.excess(residual, goal, previous < Infinity);
      if (excess <= goal) break;
      if (!(excess < STAGNATION * previous) || iterations >= MOST_ITERATIONS) {
        return { iterations, residual };
      }
      const fromGuess = guessed && previous === Infinity;
      let accurate = false;
      iterations += this.krylov.improve(this.x, this.residual, (progress) => {
        if (fromGuess) tolerance = rule.tolerance(progress.firstResidual / unit);
        accurate = fromGuess && !hasGaps && rule.isAccurate(progress, length);
        // A last small step is not a stall, so each cycle aims well below the share that would be.
        const target = Math.min(tolerance * Math.max(unit, residual), (STAGNATION * excess) / 4);
        return accurate || progress.residual <= target;
      });
      if (accurate) break;
      previous = excess;
      residual = this.updateResidual();
    }
    this.arena.scale(this.x, scale, this.x, this.size);
    return { solution: this.view(this.x).slice(), iterations, residual };
  }

  /** Scales the right-hand side to length 1, and returns the length that it had. */
  private storeData(rightHandSide: Float64Array): number {
    const { arena, b, size } = this;
    arena.values.set(rightHandSide, b);
    const square = arena.dot(b, b, size);
    const scale = isSafeSquare(square)
      ? Math.sqrt(square)
      : rightHandSideNorm(this.system, rightHandSide);
    arena.scale(b, 1 / scale, b, size);
    return scale;
  }

  /** Returns its residual. Its worst faults lie along the cut, where a sweep mends them before they spread. */
  private storeGuess(guess: Float64Array, scale: number, hasGaps: boolean): number {
    const { arena, x } = this;
    arena.values.set(guess, x);
    arena.scale(x, 1 / scale, x, this.size);
    const residual = hasGaps ? Infinity : this.updateResidual();
    if (residual < WILD_GUESS) return residual;
    this.cycle.sweepStrip?.(x, this.b);
    return this.updateResidual();
  }

  private view(offset: number): Float64Array {
    return this.arena.view(offset, this.size);
  }

  private lengthOf(offset: number): number {
    return Math.sqrt(this.arena.dot(offset, offset, this.size));
  }

  private updateResidual(): number {
    const { arena, residual, size } = this;
    this.stored.multiply(this.x, residual);
    arena.scale(residual, -1, residual, size);
    arena.addScaled(residual, 1, this.b, size);
    return this.lengthOf(this.residual);
  }

  /** Extrapolation of high order makes rows so large that round-off alone may exceed the goal. */
  private excess(norm: number, goal: number, hasIterated: boolean): number {
    if (norm <= goal) return norm;
    const { matrix } = this.system;
    const residual = this.view(this.residual);
    return isRoundOffSmall(matrix, residual, hasIterated ? this.view(this.b) : undefined, norm)
      ? normWithoutRoundOff(matrix, this.view(this.x), residual, goal)
      : norm;
  }
}
