import type { Mesh, Point } from '@slabwise/core';
import type { Simplices } from './simplices.js';

/**
 * A hierarchy of bounding boxes. Each node holds a run of `order` and halves it. Nodes are numbered
 * depth first, so the halves of node n are n + 1 and n + 2 * (cells in the first half).
 */
export class CellTree {
  private readonly order: Int32Array;
  /** For each node: the lower corner, then the upper one. */
  private readonly boxes: Float64Array;
  private readonly dimension: number;

  constructor(private readonly simplices: Simplices) {
    const { count, dimension } = simplices;
    this.dimension = dimension;
    this.order = new Int32Array(count).map((_, cell) => cell);
    this.boxes = new Float64Array((2 * count - 1) * 2 * dimension);
    const centres = Array.from({ length: dimension }, () => new Float64Array(count));
    for (let cell = 0; cell < count; cell++) {
      simplices.centre(cell).forEach((value, axis) => (centres[axis][cell] = value));
    }
    this.build(0, 0, count, centres);
  }

  corner(node: number, side: 0 | 1): Float64Array {
    const start = (2 * node + side) * this.dimension;
    return this.boxes.subarray(start, start + this.dimension);
  }

  readonly traverse: Mesh['traverse'] = (decide, accept) => {
    const visit = (node: number, start: number, end: number): void => {
      const verdict = decide(this.corner(node, 0), this.corner(node, 1));
      if (verdict === undefined && end - start > 1) {
        const middle = (start + end) >> 1;
        visit(node + 1, start, middle);
        visit(node + 2 * (middle - start), middle, end);
      } else {
        for (let at = start; at < end; at++) accept(this.order[at], verdict);
      }
    };
    visit(0, 0, this.order.length);
  };

  /** The cells whose boxes come within `slack` of a point. */
  cellsNear(point: Point, slack: number): number[] {
    const { boxes, dimension } = this;
    const cells: number[] = [];
    const visit = (node: number, start: number, end: number): void => {
      for (let axis = 0, at = 2 * node * dimension; axis < dimension; axis++, at++) {
        const position = point[axis];
        if (!(position >= boxes[at] - slack && position <= boxes[at + dimension] + slack)) return;
      }
      if (end - start === 1) return void cells.push(this.order[start]);
      const middle = (start + end) >> 1;
      visit(node + 1, start, middle);
      visit(node + 2 * (middle - start), middle, end);
    };
    visit(0, 0, this.order.length);
    return cells;
  }

  private build(node: number, start: number, end: number, centres: Float64Array[]): void {
    const { boxes, dimension, order } = this;
    const at = 2 * node * dimension;
    if (end - start === 1) return this.enclose(order[start], at);
    const run = order.subarray(start, end);
    const spreads = centres.map((keys) => spreadOf(run, keys));
    const middle = (start + end) >> 1;
    selectRank(run, middle - start, centres[spreads.indexOf(Math.max(...spreads))]);
    const second = node + 2 * (middle - start);
    this.build(node + 1, start, middle, centres);
    this.build(second, middle, end, centres);
    for (let k = 0; k < 2 * dimension; k++) {
      const outer = k < dimension ? Math.min : Math.max;
      boxes[at + k] = outer(boxes[at + 2 * dimension + k], boxes[2 * second * dimension + k]);
    }
  }

  private enclose(cell: number, at: number): void {
    const { boxes, dimension, simplices } = this;
    for (let axis = 0; axis < dimension; axis++) {
      let [least, most] = [Infinity, -Infinity];
      for (let corner = 0; corner <= dimension; corner++) {
        least = Math.min(least, simplices.coordinate(cell, corner, axis));
        most = Math.max(most, simplices.coordinate(cell, corner, axis));
      }
      boxes[at + axis] = least;
      boxes[at + dimension + axis] = most;
    }
  }
}

function spreadOf(items: Int32Array, keys: Float64Array): number {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < items.length; at++) {
    least = Math.min(least, keys[items[at]]);
    most = Math.max(most, keys[items[at]]);
  }
  return most - least;
}

/** Reorders items so that the `rank` with the least keys come first. */
function selectRank(items: Int32Array, rank: number, keys: Float64Array): void {
  let [first, last] = [0, items.length - 1];
  while (first < last) {
    const pivot = keys[items[rank]];
    let [left, right] = [first, last];
    while (left <= right) {
      while (keys[items[left]] < pivot) left++;
      while (keys[items[right]] > pivot) right--;
      if (left > right) break;
      const item = items[left];
      items[left++] = items[right];
      items[right--] = item;
    }
    if (right < rank) first = left;
    if (rank < left) last = right;
  }
}
