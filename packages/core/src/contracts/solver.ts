import type { Warn } from '../errors.js';

/**
 * A square matrix of dense blocks, compressed by rows. Entry (i, j) of block k is
 * values[(k * blockSize + i) * blockSize + j]. Columns ascend within a row, the diagonal is
 * stored, and the pattern is symmetric.
 */
export interface SparseMatrix {
  readonly blockSize: number;
  /** The number of block rows. */
  readonly nodeCount: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A slab's matrix. A node is a spatial unknown; its block holds its coefficients in time. */
export interface LinearSystem {
  readonly matrix: SparseMatrix;
  /** Where each node lies (x0, y0, x1, ...), as a hint for orderings. */
  readonly positions?: Float64Array;
  /** Present if there is time and the domain does not move. Assembles the factors. */
  separate?(): SeparatedSystem;
  /** Present if the nodes hold the values of one scalar field at their `positions`. */
  multigridHints?(): MultigridHints;
}

export interface MultigridHints {
  /** A uniform grid, coarser than the nodes, whose multilinear functions suit as a first coarse space. */
  readonly origin: readonly number[];
  readonly spacing: readonly number[];
  /** (h / L)^(p + 1) for a domain of extent L: the relative error of the smoothest solutions. */
  readonly resolution?: number;
  /** True if each cell has nodes of its own, so that several share a position. */
  readonly discontinuous?: boolean;
  /** Nodes that a cut or its stabilisation ties stiffly, and that must move together. They may repeat. */
  readonly stiffNodes: Int32Array;
  /**
   * Small sets that cover the stiff nodes, present if it is enough to move one set at a time.
   * Set c is nodes[starts[c]] up to, but without, nodes[starts[c + 1]].
   */
  readonly clusters?: { readonly starts: Int32Array; readonly nodes: Int32Array };
  /** For blocks of several coefficients in time. Both matrices are lists of rows. */
  readonly time?: {
    /** Takes a node's coefficients to its values at as many Gauss points, in ascending order. */
    readonly values: number[][];
    /** The block of a term that does not change in time and holds no du/dt, up to a factor. */
    readonly coupling: number[][];
  };
}

/**
 * Unless the coefficients change in time, block (i, j) of the matrix is
 * mass(i, j) * rateCoupling + stiffness(i, j) * valueCoupling. The two matrices have its pattern.
 */
export interface SeparatedSystem {
  readonly mass: SparseMatrix;
  readonly stiffness: SparseMatrix;
  readonly rateCoupling: Float64Array;
  readonly valueCoupling: Float64Array;
}

export interface LinearSolution {
  readonly solution: Float64Array;
  /** 0 for a direct solver. */
  readonly iterations: number;
}

/** A factorisation or a preconditioner, good for any number of right-hand sides. */
export interface PreparedSolver {
  /** Meets its tolerance, relative to the right-hand side, or throws. A good `guess` may save time. */
  solve(
    rightHandSide: Float64Array,
    guess?: Float64Array,
  ): LinearSolution | Promise<LinearSolution>;
  /** Frees memory that the garbage collector cannot. */
  release?(): void;
}

/** What can be foreseen of a slab's system. */
export interface SystemSize {
  readonly dimension: number;
  readonly nodeCount: number;
  readonly blockSize: number;
  readonly matrixBytes: number;
  /** For each phase, how many components its fields have in all. Only `[1]`, the default, gets `multigridHints`. */
  readonly components?: readonly number[];
}

export interface LinearSolver {
  /** Roughly the memory that it needs beside the matrix; Infinity if it cannot hold so much. */
  bytesFor?(size: SystemSize): number;
  /** A singular matrix throws, here or in `solve`, an error with the code `singular`. */
  prepare(system: LinearSystem, warn: Warn): PreparedSolver | Promise<PreparedSolver>;
}
