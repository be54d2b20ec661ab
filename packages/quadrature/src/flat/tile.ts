import type { Plane } from '../polytopes/polytope.js';

/** A rule that is being gathered. */
export interface Gathered {
  readonly points: number[];
  readonly weights: number[];
}

/** A convex share of a cell. */
export interface Tile {
  /** For each side: the number of the cell's face that it lies on, or the label of a split. */
  readonly labels: readonly number[];
  /**
   * The tiles below and above a plane, of which one is missing if it misses this. Nothing if the plane
   * passes within the clearance of a corner.
   */
  split(plane: Plane, label: number, clearance: number): (Tile | undefined)[] | undefined;
  /** The rules are exact for the cell's polynomials. */
  addVolume(rule: Gathered): void;
  addSide(side: number, rule: Gathered): void;
}
