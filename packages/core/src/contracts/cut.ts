import type { Mesh } from './mesh.js';
import type { Point, Solid } from './shape.js';

/** Points (x0, y0, x1, y1, ...) with positive weights. */
export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** Its arrays may be getters that build them on demand, so spreading does not copy a rule. */
export interface BoundaryRule extends Rule {
  /** Every name of this stretch of boundary, `all` among them. */
  readonly names: readonly string[];
  /** Outward unit normals, laid out like the points. */
  readonly normals: Float64Array;
  /** How fast the boundary moves along its normal at each point. */
  readonly speeds: Float64Array;
}

/** A connected component of the domain within one cell, at one instant. Rules are physical. */
export interface Part {
  readonly volume: number;
  /** Absent if the part is the whole cell. */
  readonly rule?: Rule;
  /** The domain's boundary, walls included. Each point of it belongs to one rule of one part. */
  readonly boundaries: readonly BoundaryRule[];
}

/** Two parts that meet on the face between their cells, with the domain on both sides. */
export interface Contact {
  readonly part: number;
  readonly neighbourPart: number;
  /** A rule on the stretch of the face that they share. */
  rule(): Rule;
}

export const CellStatus = { exterior: 0, interior: 1, cut: 2 } as const;

/** The domain on a mesh at one instant. */
export interface Cut {
  readonly mesh: Mesh;
  /** A `CellStatus` per cell. An interior cell may still have boundary on its faces. */
  readonly status: Uint8Array;
  /** How many cells got a rule of lower order than was asked for. */
  readonly fallbacks: number;
  /**
   * If present, it lists every interior cell whose boundary is other than its faces at walls, named
   * `all` and as the mesh names them. The rules of the others need not be read.
   */
  readonly borderedCells?: readonly number[];
  /** None for an exterior cell, one for an interior cell. */
  parts(cell: number): readonly Part[];
  /** The part whose closure holds a point of the cell, or -1. */
  partAt(cell: number, point: Point): number;
  /** The same from either side. None at a wall. */
  contacts(cell: number, face: number): readonly Contact[];
  /** Whether a face has any contact, if that is known without finding them. */
  isWet?(cell: number, face: number): boolean | undefined;
  /**
   * True if it is known without reading rules that a cut cell has one part. It then writes four numbers:
   * the volume, and the integral of the normal over the boundary, walls apart.
   */
  summarise?(cell: number, out: Float64Array): boolean;
  /**
   * Covers a part with images of the unit cube, for drawing. Each is a lattice of
   * (divisions + 1)^d points, first index fastest. Sides may collapse.
   */
  patches(cell: number, part: number, divisions: number): Float64Array[];
}

export interface CutQuadrature {
  /**
   * Where the boundary is flat, the rules integrate the mesh's polynomials of this degree exactly
   * (Q on cubes, P on simplices). Where it is curved, they do so to at least that order in h.
   * With `flatDegree`, flat stretches need be exact only to that, which is 0 for measures alone.
   */
  cut(mesh: Mesh, solid: Solid, degree: number, flatDegree?: number): Cut;
}
