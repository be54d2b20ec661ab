import type { LinearSystem } from '@slabwise/core';
import { notFiniteError, singularError } from './errors.js';
import { LuMemory } from './lu-memory.js';

/** LU factors. Their solves are not checked. */
export interface Factorisation {
  /** The factor by which each node's rows were equilibrated. */
  readonly rowScales: Float64Array;
  /** Of the equilibrated matrix, whose largest blocks have size 1. */
  readonly smallestPivot: { readonly magnitude: number; readonly node: number };
  /** A⁻¹ b */
  solve(rightHandSide: Float64Array): Float64Array;
  /** A⁻ᵀ b */
  solveTransposed(rightHandSide: Float64Array): Float64Array;
  release(): void;
}

/**
 * A multifrontal LU. However ill-conditioned the matrix is, it throws `singular` only if a row
 * becomes exactly zero. It takes its memory from `idleMemories` if it can, and returns it there.
 */
export function factorise(system: LinearSystem, idleMemories: LuMemory[] = []): Factorisation {
  const memory = idleMemories.pop() ?? new LuMemory();
  let released = false;
  const release = (): void => {
    if (!released) idleMemories.push(memory);
    released = true;
  };
  try {
    const { arena } = memory;
    const { nodeCount, blockSize, values } = system.matrix;
    const size = nodeCount * blockSize;
    const lu = memory.orderingFor(system);
    const vector = arena.allocate(size);
    const blocks = lu.storeValues(values);
    const scales = lu.equilibrate(blocks);
    if (scales.faultyNode >= 0) throw notFiniteError(system, 'matrix', scales.faultyNode);
    for (const offset of [scales.rowScales, scales.columnScales]) {
      const empty = arena.view(offset, nodeCount).indexOf(Infinity);
      if (empty >= 0) throw singularError(system, empty);
    }
    const factors = lu.factorise(blocks, scales);
    if (factors.failedNode >= 0) throw singularError(system, factors.failedNode);

    const solve = (rightHandSide: Float64Array, transposed: boolean): Float64Array => {
      if (released) throw new Error('this factorisation has been released.');
      if (rightHandSide.length !== size) {
        throw new RangeError(
          `the right-hand side has ${rightHandSide.length} entries, not ${size}.`,
        );
      }
      arena.values.set(rightHandSide, vector);
      factors.solve(vector, transposed);
      return arena.view(vector, size).slice();
    };
    return {
      rowScales: arena.view(scales.rowScales, nodeCount).slice(),
      smallestPivot: findSmallest(arena.view(factors.pivots, size), blockSize),
      solve: (rightHandSide) => solve(rightHandSide, false),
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
