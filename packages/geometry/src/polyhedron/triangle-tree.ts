import type { Point } from '@slabwise/core';
import { ShadowGrid, SLANT_Y, SLANT_Z } from './shadow-grid.js';

const LEAF_SIZE = 4;
/** With more triangles in a square of shadows, a walk through the tree is quicker. */
const LONGEST_LIST = 128;

/** A hierarchy of boxes over triangles, in depth-first order, so that a walk needs no stack. */
export class TriangleTree {
  /** For each node: its lower corner, then its upper one. */
  private readonly boxes: Float64Array;
  /** For each node: the first node after its subtree, and where its run of `order` starts. */
  private readonly exits: Int32Array;
  private readonly starts: Int32Array;
  private readonly order: Int32Array;
  private readonly shadows: ShadowGrid;
  private nodeCount = 0;

  /** `coordinates` has nine numbers a triangle. Boxes grow by `slack`. */
  constructor(
    private readonly coordinates: Float64Array,
    triangles: readonly number[],
    private readonly slack: number,
  ) {
    this.order = Int32Array.from(triangles);
    this.shadows = new ShadowGrid(coordinates, this.order, slack);
    this.boxes = new Float64Array(12 * triangles.length);
    this.exits = new Int32Array(2 * triangles.length);
    this.starts = new Int32Array(2 * triangles.length);
    this.build(0, triangles.length);
    this.starts[this.nodeCount] = triangles.length;
    this.boxes = this.boxes.slice(0, 6 * this.nodeCount);
  }

  /** Whether some triangle near the box passes the test. It stops at the first that does. */
  some(lower: Point, upper: Point, test: (triangle: number) => boolean): boolean {
    const { boxes, exits, starts, order } = this;
    for (let node = 0; node < this.nodeCount;) {
      let meets = true;
      for (let axis = 0, at = 6 * node; meets && axis < 3; axis++, at++) {
        meets = boxes[at] <= upper[axis] && boxes[at + 3] >= lower[axis];
      }
      if (!meets) {
        node = exits[node];
        continue;
      }
      for (let at = starts[node]; at < starts[node + 1]; at++) if (test(order[at])) return true;
      node++;
    }
    return false;
  }

  /** Visits each triangle that a ray from the point crosses, with 1 if it leaves by the front. */
  cast(point: Point, visit: (triangle: number, sense: number) => void): void {
    const { starts, triangles } = this.shadows;
    const square = this.shadows.squareOf(point);
    if (starts[square + 1] - starts[square] > LONGEST_LIST)
      return this.castThroughBoxes(point, visit);
    for (let at = starts[square]; at < starts[square + 1]; at++) {
      const sense = crossing(this.coordinates, 9 * triangles[at], point[0], point[1], point[2]);
      if (sense !== 0) visit(triangles[at], sense);
    }
  }

  castThroughBoxes(point: Point, visit: (triangle: number, sense: number) => void): void {
    const { boxes, exits, starts, order } = this;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    for (let node = 0; node < this.nodeCount;) {
      const at = 6 * node;
      const near = Math.max(0, boxes[at] - x);
      const far = boxes[at + 3] - x;
      const meetsY = y + SLANT_Y * near <= boxes[at + 4] && y + SLANT_Y * far >= boxes[at + 1];
      const meetsZ = z + SLANT_Z * near <= boxes[at + 5] && z + SLANT_Z * far >= boxes[at + 2];
      if (far < 0 || !meetsY || !meetsZ) {
        node = exits[node];
        continue;
      }
      for (let index = starts[node]; index < starts[node + 1]; index++) {
        const sense = crossing(this.coordinates, 9 * order[index], x, y, z);
        if (sense !== 0) visit(order[index], sense);
      }
      node++;
    }
  }

  /** An inner node starts where its first child does, so its own run is empty. */
  private build(start: number, end: number): void {
    const { boxes, coordinates, order, slack } = this;
    const node = this.nodeCount++;
    this.starts[node] = start;
    const at = 6 * node;
    boxes.fill(Infinity, at, at + 3).fill(-Infinity, at + 3, at + 6);
    const include = (source: Float64Array, from: number, reach: number): void => {
      for (let axis = 0; axis < 3; axis++) {
        boxes[at + axis] = Math.min(boxes[at + axis], source[from + axis] - reach);
        boxes[at + 3 + axis] = Math.max(boxes[at + 3 + axis], source[from + axis] + reach);
      }
    };
    if (end - start <= LEAF_SIZE) {
      for (let index = start; index < end; index++) {
        for (let k = 0; k < 9; k += 3) include(coordinates, 9 * order[index] + k, slack);
      }
    } else {
      const middle = this.divide(start, end);
      this.build(start, middle);
      this.build(middle, end);
      for (const child of [node + 1, this.exits[node + 1]]) {
        include(boxes, 6 * child, 0);
        include(boxes, 6 * child + 3, 0);
      }
    }
    this.exits[node] = this.nodeCount;
  }

  /** Splits a run at the mean of its centres, along the axis on which they vary most. */
  private divide(start: number, end: number): number {
    const { coordinates, order } = this;
    const key = (index: number, axis: number): number => {
      const at = 9 * order[index] + axis;
      return coordinates[at] + coordinates[at + 3] + coordinates[at + 6];
    };
    let widest = 0;
    let level = 0;
    let greatest = -1;
    for (let axis = 0; axis < 3; axis++) {
      const first = key(start, axis);
      let sum = 0;
      let squares = 0;
      for (let index = start; index < end; index++) {
        const shift = key(index, axis) - first;
        sum += shift;
        squares += shift * shift;
      }
      const mean = sum / (end - start);
      const spread = squares - sum * mean;
      if (spread > greatest) [widest, level, greatest] = [axis, first + mean, spread];
    }
    let middle = start;
    for (let index = start; index < end; index++) {
      if (key(index, widest) >= level) continue;
      const triangle = order[index];
      order[index] = order[middle];
      order[middle++] = triangle;
    }
    return middle > start && middle < end ? middle : (start + end) >> 1;
  }
}

/**
 * Seen along the ray, a triangle winds round the point or not. Two triangles compute the same
 * numbers for the edge that they share, so no ray slips between them.
 */
function crossing(coordinates: Float64Array, at: number, x: number, y: number, z: number): number {
  const ax = coordinates[at] - x;
  const bx = coordinates[at + 3] - x;
  const cx = coordinates[at + 6] - x;
  const av = coordinates[at + 2] - z - SLANT_Z * ax;
  const bv = coordinates[at + 5] - z - SLANT_Z * bx;
  const cv = coordinates[at + 8] - z - SLANT_Z * cx;
  if (av > 0 === bv > 0 && bv > 0 === cv > 0) return 0;
  const au = coordinates[at + 1] - y - SLANT_Y * ax;
  const bu = coordinates[at + 4] - y - SLANT_Y * bx;
  const cu = coordinates[at + 7] - y - SLANT_Y * cx;
  const ab = au * bv - av * bu;
  const bc = bu * cv - bv * cu;
  const ca = cu * av - cv * au;
  const sense = passes(av, bv, ab) + passes(bv, cv, bc) + passes(cv, av, ca);
  return ax * Math.abs(bc) + bx * Math.abs(ca) + cx * Math.abs(ab) > 0 ? sense : 0;
}

/** 1 or -1 if an edge crosses the positive u axis upwards or downwards. */
function passes(from: number, to: number, turn: number): number {
  if (from > 0 === to > 0) return 0;
  return to > 0 ? +(turn > 0) : -+(turn < 0);
}
