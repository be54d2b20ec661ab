import { computationError } from '@slabwise/core';
import {
  SparseLu,
  Submatrix,
  type Blocks,
  type NodeList,
  type StoredMatrix,
} from '@slabwise/sparse/internal';
import { stableWeight } from './damping.js';
import { solveByInstants, type Solve, type TimeSplitting } from './time-splitting.js';

/** Improves x for A x = b. Both are offsets. */
export type Sweep = (x: number, b: number) => void;

/** Coarse functions may depend on each other. This share of the diagonal keeps the LU regular. */
const SHIFT = 1e-12;
/** Up to this convection strength, an instant's symmetric part does as well as its matrix. */
const NEARLY_SYMMETRIC = 0.1;
/** Larger factors are tried in single precision, which halves their time and memory. */
const LEAST_SINGLE_ENTRIES = 1.5e6;

export interface Traits {
  readonly convection: number;
  /** A typical entry on the finest level. */
  readonly diagonal: number;
}

/** Symmetric Gauss-Seidel, on one node's coefficients at a time. */
export function sweepByNodes(
  matrix: StoredMatrix,
  list: NodeList,
  { convection, diagonal }: Traits,
): (x: number, b: number, precise: boolean) => void {
  const weight = stableWeight(matrix, list, convection);
  const rough = weight === 1 && diagonal > 0 ? matrix.roughSweep(list, diagonal) : undefined;
  return (x, b, precise) =>
    rough && !precise ? rough(x, b) : matrix.relaxNodes(list, x, b, weight);
}

export interface Placement {
  /** The offset of where each of the matrix's nodes lies. */
  readonly positions: number;
  readonly dimension: number;
}

/** Solves for all the nodes at once, which ascend: exactly, or else one instant after another. */
export function sweepTogether(
  matrix: StoredMatrix,
  list: NodeList,
  { positions, dimension }: Placement,
  splitting?: TimeSplitting,
  convection = Infinity,
): Sweep {
  const { arena } = matrix;
  const part = new Submatrix(matrix, list);
  const { graph, nodeCount } = part;
  const pattern = { arena, graph, nodeCount, blockSize: splitting ? 1 : part.blockSize };
  const lu = new SparseLu(pattern, arena.gather(positions, dimension, list), dimension);
  let single = lu.fill * pattern.blockSize ** 2 > LEAST_SINGLE_ENTRIES;
  const factor = (blocks: Blocks, symmetric: boolean): Solve => {
    // For one scalar field it is enough to scale by the diagonal.
    const scales = part.diagonalScales(blocks);
    const options = { rowScales: scales, columnScales: scales, symmetric, shift: SHIFT };
    const rough = single && lu.factorise(blocks, { ...options, single });
    if (rough && rough.failedNode < 0) return rough.solve;
    single = false;
    const factors = lu.factorise(blocks, options);
    if (factors.failedNode < 0) return factors.solve;
    if (symmetric) return factor(blocks, false);
    throw computationError('a part of the matrix is singular.', { code: 'singular' });
  };
  const solve = splitting
    ? solveByInstants(part, splitting, (blocks) => factor(blocks, convection <= NEARLY_SYMMETRIC))
    : factor(part.blocks, false);
  const work = arena.allocate(nodeCount * matrix.blockSize);
  return (x, b) => matrix.relaxTogether(list, x, b, work, solve);
}
