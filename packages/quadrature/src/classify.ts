import {
  CellStatus,
  type Mesh,
  type Point,
  type Region,
  type Solid,
  type Surface,
} from '@slabwise/core';
import { cornerCount } from './cell/cell-geometry.js';

/** Boxes grow by this many tolerances, to keep the surfaces that coincide with their sides. */
export const PADDING = 4;

/** Asks a solid for its region in a cell, or in a box of cells. */
export class Locator {
  /** Of the last box or cell that was asked about. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Of the last cell. */
  readonly corners: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private latest: Region = false;

  constructor(
    readonly mesh: Mesh,
    private readonly solid: Solid,
    private readonly tolerance: number,
  ) {
    const vector = (): Float64Array => new Float64Array(mesh.dimension).fill(NaN);
    [this.lower, this.upper, this.low, this.high] = [vector(), vector(), vector(), vector()];
    this.corners = new Float64Array(mesh.dimension * cornerCount(mesh));
  }

  inBox(from: Point, to: Point): Region {
    const { lower, upper } = this;
    for (let axis = 0; axis < lower.length; axis++) {
      lower[axis] = from[axis];
      upper[axis] = to[axis];
    }
    return this.localise();
  }

  inCell(cell: number): Region {
    const { lower, upper, corners } = this;
    this.mesh.corners(cell, corners);
    for (let axis = 0; axis < lower.length; axis++) {
      let least = corners[axis];
      let most = least;
      for (let at = axis + lower.length; at < corners.length; at += lower.length) {
        if (corners[at] < least) least = corners[at];
        if (corners[at] > most) most = corners[at];
      }
      lower[axis] = least;
      upper[axis] = most;
    }
    return this.localise();
  }

  /** The last box of a descent is often the cell's own, so its answer is kept. */
  private localise(): Region {
    const { lower, upper, low, high } = this;
    const padding = PADDING * this.tolerance;
    let known = true;
    for (let axis = 0; axis < lower.length; axis++) {
      const least = lower[axis] - padding;
      const most = upper[axis] + padding;
      known &&= least === low[axis] && most === high[axis];
      low[axis] = least;
      high[axis] = most;
    }
    return known ? this.latest : (this.latest = this.solid.localise(low, high));
  }
}

export interface Examiner {
  readonly status: Uint8Array;
  /** May settle all cells of a box in which the region is in doubt, and then gives true. */
  examineBox(region: Region, lower: Point, upper: Point): boolean;
  examine(cell: number): void;
  /** The same, for a cell of a block in which the region is one side of a plane along the grid's axes. */
  examineInLayer(cell: number, region: Region, plane: Surface): void;
}

/** Marks the cells that are certain to be inside, and hands over those in doubt. */
export function classify(locator: Locator, examiner: Examiner): void {
  const { mesh } = locator;
  const { status } = examiner;
  // Gives whether the cells are to be marked.
  const decide = (lower: Point, upper: Point): boolean | undefined => {
    const region = locator.inBox(lower, upper);
    if (typeof region === 'boolean') return region;
    return examiner.examineBox(region, lower, upper) ? false : undefined;
  };
  if (mesh.grid && decide(Float64Array.from(mesh.lower), Float64Array.from(mesh.upper)) === false)
    return;
  mesh.traverse(decide, (cell, verdict) => {
    if (verdict) status[cell] = CellStatus.interior;
    else if (verdict === undefined) examiner.examine(cell);
  });
}
