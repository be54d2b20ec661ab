import type { Point } from '@slabwise/core';

/**
 * A closed chain of edges, with a hierarchy of boxes around runs of them. Edge i goes from vertex
 * i to vertex i + 1.
 */
export class Ring {
  readonly count: number;
  /** The position in `boxes` of edge 0. The halves of the run at position n are at 2n and 2n + 1. */
  private readonly firstLeaf: number;
  /** xmin, ymin, xmax, ymax for each run. */
  private readonly boxes: Float64Array;

  /** The first vertex appears again at the end of `x` and `y`. */
  constructor(
    readonly x: Float64Array,
    readonly y: Float64Array,
  ) {
    this.count = x.length - 1;
    this.firstLeaf = 2 ** Math.ceil(Math.log2(this.count));
    const boxes = (this.boxes = new Float64Array(8 * this.firstLeaf));
    for (let edge = 0; edge < this.firstLeaf; edge++) {
      const at = 4 * (this.firstLeaf + edge);
      const real = edge < this.count;
      boxes[at] = real ? Math.min(x[edge], x[edge + 1]) : Infinity;
      boxes[at + 1] = real ? Math.min(y[edge], y[edge + 1]) : Infinity;
      boxes[at + 2] = real ? Math.max(x[edge], x[edge + 1]) : -Infinity;
      boxes[at + 3] = real ? Math.max(y[edge], y[edge + 1]) : -Infinity;
    }
    for (let run = this.firstLeaf - 1; run > 0; run--) {
      for (let k = 0; k < 4; k++) {
        const outer = k < 2 ? Math.min : Math.max;
        boxes[4 * run + k] = outer(boxes[8 * run + k], boxes[8 * run + 4 + k]);
      }
    }
  }

  /** The edges whose own boxes meet this one, in order. */
  edgesNear(left: number, bottom: number, right: number, top: number): number[] {
    const { boxes, firstLeaf } = this;
    const edges: number[] = [];
    const runs = [1];
    while (runs.length > 0) {
      const run = runs.pop()!;
      const at = 4 * run;
      if (boxes[at] > right || boxes[at + 1] > top) continue;
      if (boxes[at + 2] < left || boxes[at + 3] < bottom) continue;
      if (run < firstLeaf) runs.push(2 * run + 1, 2 * run);
      else if (run - firstLeaf < this.count) edges.push(run - firstLeaf);
    }
    return edges;
  }

  /** Counts the edges that a ray from the point along x crosses. */
  encloses(point: Point): boolean {
    const { x, y } = this;
    let inside = false;
    for (const edge of this.edgesNear(point[0], point[1], Infinity, point[1])) {
      if (y[edge] > point[1] === y[edge + 1] > point[1]) continue;
      const share = (point[1] - y[edge]) / (y[edge + 1] - y[edge]);
      if (x[edge] + share * (x[edge + 1] - x[edge]) > point[0]) inside = !inside;
    }
    return inside;
  }

  /** Positive if the vertices run anticlockwise. */
  signedArea(): number {
    let twice = 0;
    for (let edge = 0; edge < this.count; edge++) twice += this.turn(edge, 0);
    return twice / 2;
  }

  /** Two edges that are not neighbours, yet cross or come within `tolerance`. */
  findContact(tolerance: number): [number, number] | undefined {
    const { boxes, count } = this;
    for (let a = 0; a < count; a++) {
      const at = 4 * (this.firstLeaf + a);
      const near = this.edgesNear(
        boxes[at] - tolerance,
        boxes[at + 1] - tolerance,
        boxes[at + 2] + tolerance,
        boxes[at + 3] + tolerance,
      );
      for (const b of near) {
        if (b <= a + 1 || b - a === count - 1) continue;
        if (this.reaches(a, b, tolerance) && this.reaches(b, a, tolerance)) return [a, b];
      }
    }
    return undefined;
  }

  /** Whether all the vertices lie within `tolerance` of one line. */
  isFlat(tolerance: number): boolean {
    const { x, y } = this;
    const distance = (vertex: number): number => Math.hypot(x[vertex] - x[0], y[vertex] - y[0]);
    let far = 0;
    for (let vertex = 1; vertex < this.count; vertex++) {
      if (distance(vertex) > distance(far)) far = vertex;
    }
    const [dx, dy, reach] = [x[far] - x[0], y[far] - y[0], tolerance * distance(far)];
    return x.every((_, i) => Math.abs(dx * (y[i] - y[0]) - dy * (x[i] - x[0])) <= reach);
  }

  /** Whether the edge `other` comes within `tolerance` of the line through `edge`. */
  private reaches(edge: number, other: number, tolerance: number): boolean {
    const { x, y } = this;
    const reach = tolerance * Math.hypot(x[edge + 1] - x[edge], y[edge + 1] - y[edge]);
    const [start, end] = [this.turn(edge, other), this.turn(edge, other + 1)];
    return Math.min(start, end) <= reach && Math.max(start, end) >= -reach;
  }

  /** Twice the signed area of the triangle between an edge and a vertex. */
  private turn(edge: number, vertex: number): number {
    const { x, y } = this;
    return (
      (x[edge + 1] - x[edge]) * (y[vertex] - y[edge]) -
      (y[edge + 1] - y[edge]) * (x[vertex] - x[edge])
    );
  }
}
