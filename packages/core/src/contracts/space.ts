import type { CellShape, Mesh } from './mesh.js';

/**
 * The cells that the domain meets during a slab. A cell is one piece for each component of the
 * domain in it, connected in space and time, so two sides of a thin wall share nothing.
 */
export interface ActiveMesh {
  readonly mesh: Mesh;
  readonly pieceCount: number;
  readonly pieceToCell: Int32Array;
  /** The paper's eta: the least share of its cell that a piece fills. Exactly 1 if never cut. */
  readonly pieceToFraction: Float64Array;
  /** Each pair of pieces that the domain joins through a face, once. */
  readonly links: Links;
}

/** Link i joins `piece[i]`, through face `face[i]` of its cell, to `neighbour[i]`. */
export interface Links {
  readonly count: number;
  readonly piece: Int32Array;
  readonly face: Uint8Array;
  readonly neighbour: Int32Array;
}

/** A nodal basis on a reference cell. */
export interface Element {
  readonly cellShape: CellShape;
  readonly dimension: number;
  readonly order: number;
  /** The number of basis functions. */
  readonly size: number;
  /** The point (x0, y0, x1, ...) at which each basis function is 1. */
  readonly nodes: Float64Array;
  /** The nodes on each face, in an order that depends only on the order of the face's vertices. */
  readonly faceNodes: readonly Int32Array[];
  /**
   * Writes derivatives of the basis at reference points, which may lie outside the cell. Each
   * derivative lists how often to differentiate along each axis. The layout of `out` is
   * [derivative][point][function].
   */
  tabulate(
    points: Float64Array,
    derivatives: readonly (readonly number[])[],
    out: Float64Array,
  ): void;
}

/** Scalar piecewise polynomials on a slab's pieces. */
export interface Space {
  readonly active: ActiveMesh;
  readonly element: Element;
  readonly dofCount: number;
  /** `element.size` entries for each piece. */
  readonly pieceToDofs: Int32Array;
}

export interface SpaceFamily {
  readonly order: number;
  readonly continuous: boolean;
  /** An equation may ask for another order than the family's, as flow does for its pressure. */
  element(mesh: Mesh, order: number): Element;
  build(active: ActiveMesh, element: Element): Space;
}

/**
 * A subspace, as the matrix that takes free values to all values:
 * value[dof] is the sum of weights[k] * free[columns[k]] for k from starts[dof] to starts[dof + 1].
 * Rows past the space's DOFs define further quantities, which a penalty may list among its `dofs`.
 */
export interface Constraints {
  /** The DOF that each free value stands for. */
  readonly freeToDof: Int32Array;
  /** True if the free values are not simply the values of those DOFs. */
  readonly modal?: boolean;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}
