import type { Point } from './shape.js';

/**
 * The reference `cube` is [0, 1]^d, and its face 2k + s lies at coordinate k = s. The reference
 * `simplex` has its vertices at 0, e_1, ..., e_d, and its face k is opposite vertex k.
 */
export type CellShape = 'cube' | 'simplex';

/** What cells that differ only by a translation have in common. Matrices are d x d, by rows. */
export interface CellForm {
  /** x = origin + jacobian * reference. The determinant may be negative. */
  readonly jacobian: Float64Array;
  readonly inverse: Float64Array;
  readonly volume: number;
  /** h: the length of the shortest edge. */
  readonly size: number;
}

/**
 * A conforming mesh of affine cells. Two cells that share a face list its vertices in the same
 * order, so the nodes on it match one to one.
 */
export interface Mesh {
  readonly dimension: number;
  readonly cellShape: CellShape;
  readonly cellCount: number;
  /** The number of faces of one cell. */
  readonly faceCount: number;
  /** The bounding box. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The least `size` of any cell. */
  readonly cellSize: number;
  /**
   * Present if the cells are equal boxes along the axes, numbered with the first axis fastest. Their
   * corners are exactly `lower + index * spacing`.
   */
  readonly grid?: { readonly counts: readonly number[]; readonly spacing: readonly number[] };
  /** Every name that `wallNames` can give. */
  readonly names: readonly string[];
  /** Writes the image of the reference origin. */
  origin(cell: number, out: Float64Array): void;
  /**
   * Writes the vertices (x0, y0, x1, ...), a cube's with the first axis fastest. Cells that share a
   * vertex give exactly the same numbers for it, so they agree on which side of a plane it lies.
   */
  corners(cell: number, out: Float64Array): void;
  /** Translates share one object, so it can key a cache. */
  form(cell: number): CellForm;
  /** The cell across a face, or -1 at a wall. */
  neighbour(cell: number, face: number): number;
  /** The number of the same face in that cell. */
  neighbourFace(cell: number, face: number): number;
  /** The names of a face that has no neighbour. They include `walls`, unless the mesh's author gave that name to other faces. */
  wallNames(cell: number, face: number): readonly string[];
  /** The cells whose closure holds the point, up to round-off: several on a face, none outside. */
  cellsAt(point: Point): number[];
  /**
   * Walks a hierarchy of bounding boxes. Where `decide` gives a value, `accept` gets it for every
   * cell in that box. A cell for which it never does is accepted with `undefined`.
   */
  traverse<Verdict>(
    decide: (lower: Point, upper: Point) => Verdict | undefined,
    accept: (cell: number, verdict: Verdict | undefined) => void,
  ): void;
}
