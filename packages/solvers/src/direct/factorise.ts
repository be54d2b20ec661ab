import type { LinearSystem } from '@slabwise/core';
import { FrontalArena } from '@slabwise/sparse';
import { dissect } from '../ordering/dissection.js';
import { analyse, findMirrors, type Analysis } from './analysis.js';
import { Multifrontal } from './multifrontal.js';
import { equilibrate, scaleNodes, type Scaling } from './scaling.js';

/** A part with no more unknowns than this is one front: cutting it would cost more than it saves. */
const LEAF_UNKNOWNS = 36;

/** LU factors. Their solves are not checked. */
export interface Factorisation {
  readonly scaling: Scaling;
  /** Of the equilibrated matrix, whose largest blocks have size 1. */
  readonly smallestPivot: { readonly magnitude: number; readonly node: number };
  /** A⁻¹ b */
  solve(rightHandSide: Float64Array): Float64Array;
  solveInPlace(vector: Float64Array): void;
  /** A⁻ᵀ b */
  solveTransposed(rightHandSide: Float64Array): Float64Array;
  release(): void;
}

/** What the LU needs to know of a pattern. */
export interface FactorPlan {
  readonly mirrors: Int32Array;
  readonly analysis: Analysis;
}

export function planFactors({ matrix, positions }: LinearSystem): FactorPlan {
  const mirrors = findMirrors(matrix);
  const leafSize = Math.ceil(LEAF_UNKNOWNS / matrix.blockSize);
  return { mirrors, analysis: analyse(matrix, dissect(matrix, positions, leafSize)) };
}

/**
 * A multifrontal LU. However ill-conditioned the matrix is, it throws `singular` only if a row
 * becomes exactly zero. It takes its memory from `idleArenas` if it can, and returns it there.
 */
export function factorise(
  system: LinearSystem,
  idleArenas: FrontalArena[] = [],
  { mirrors, analysis }: FactorPlan = planFactors(system),
  scaling: Scaling = equilibrate(system),
): Factorisation {
  const arena = idleArenas.pop() ?? new FrontalArena();
  let released = false;
  const release = (): void => {
    if (released) return;
    released = true;
    arena.reset();
    idleArenas.push(arena);
  };
  try {
    const { matrix } = system;
    const size = matrix.nodeCount * matrix.blockSize;
    const vector = arena.allocate(size);
    const solution = arena.allocate(size);
    const multifrontal = new Multifrontal(system, mirrors, analysis, scaling, arena);
    const fronts = analysis.parents.map((_, index) => multifrontal.factorFront(index));
    const view = (offset: number): Float64Array => arena.values.subarray(offset, offset + size);

    const solve = (
      rightHandSide: Float64Array,
      transposed: boolean,
      result: Float64Array = new Float64Array(size),
    ): Float64Array => {
      if (released) throw new Error('this factorisation has been released.');
      if (rightHandSide.length !== size) {
        throw new RangeError(
          `the right-hand side has ${rightHandSide.length} entries, not ${size}.`,
        );
      }
      const { rowScales, columnScales } = scaling;
      scaleNodes(rightHandSide, transposed ? columnScales : rowScales, view(vector));
      for (const front of fronts) arena.sweepForward(front, vector, transposed);
      for (let i = fronts.length - 1; i >= 0; i--) {
        arena.sweepBackward(fronts[i], vector, solution, transposed);
      }
      scaleNodes(view(solution), transposed ? rowScales : columnScales, result);
      return result;
    };
    return {
      scaling,
      smallestPivot: findSmallest(view(multifrontal.pivots), matrix.blockSize),
      solve: (rightHandSide) => solve(rightHandSide, false),
      solveInPlace: (data) => void solve(data, false, data),
      solveTransposed: (rightHandSide) => solve(rightHandSide, true),
      release,
    };
  } catch (error) {
    release();
    throw error;
  }
}

function findSmallest(pivots: Float64Array, blockSize: number): Factorisation['smallestPivot'] {
  let row = 0;
  for (let i = 1; i < pivots.length; i++) if (pivots[i] < pivots[row]) row = i;
  return { magnitude: pivots[row] ?? Infinity, node: Math.floor(row / blockSize) };
}
