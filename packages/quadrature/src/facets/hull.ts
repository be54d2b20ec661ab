import type { Plane } from '../polytopes/polytope.js';

/** Vertex numbers round a convex polygon. */
export type Ring = readonly number[];

/** Labelled as a `Facet` is. All faces of a hull run the same way round, seen from outside. */
export interface Face {
  readonly label: number;
  readonly ring: Ring;
}

/** A convex polyhedron. */
export type Hull = readonly Face[];

/**
 * The vertices of all hulls in one cell. Splitting is combinatorial: a vertex on the plane counts
 * as below it, and is its own crossing point. The halves are therefore closed, whatever round-off does.
 */
export class Vertices {
  /** x, y and z of each. */
  readonly points: number[] = [];
  /** The range of heights since the last `aim`. */
  least = 0;
  most = 0;
  private readonly heights: number[] = [];
  /** For each edge that was crossed since the last `aim`: its low end, its high end, the crossing. */
  private readonly crossings: number[] = [];
  private crossingsEnd = 0;
  /** Rings are gathered here and then copied, since a growing array reserves far more than it needs. */
  private readonly below: number[] = [];
  private readonly above: number[] = [];
  /** A vertex has the present mark once it is measured against the present plane. */
  private readonly marks: number[] = [];
  private mark = 0;
  private x = NaN;
  private y = NaN;
  private z = NaN;
  private offset = NaN;

  constructor(private readonly roundOff: number) {}

  add(x: number, y: number, z: number): number {
    this.points.push(x, y, z);
    this.marks.push(0);
    return this.heights.push(0) - 1;
  }

  pointOf(vertex: number): number[] {
    return [this.points[3 * vertex], this.points[3 * vertex + 1], this.points[3 * vertex + 2]];
  }

  /** Chooses the plane for what follows. */
  aim({ normal, offset }: Plane): void {
    this.x = normal[0];
    this.y = normal[1];
    this.z = normal[2];
    this.offset = offset;
    this.mark++;
    this.least = Infinity;
    this.most = -Infinity;
    this.crossingsEnd = 0;
  }

  /** Finds the heights of a ring above the plane. It must come before a split. */
  measure(ring: Ring): void {
    const { points, heights, marks, mark, x, y, z, offset } = this;
    for (let index = 0; index < ring.length; index++) {
      const vertex = ring[index];
      if (marks[vertex] === mark) continue;
      marks[vertex] = mark;
      const at = 3 * vertex;
      const height = x * points[at] + y * points[at + 1] + z * points[at + 2] - offset;
      heights[vertex] = height;
      if (height < this.least) this.least = height;
      if (height > this.most) this.most = height;
    }
  }

  /** Whether all of a measured ring is within the tolerance of the plane. */
  liesOn(ring: Ring, tolerance: number): boolean {
    for (const vertex of ring) if (Math.abs(this.heights[vertex]) > tolerance) return false;
    return true;
  }

  /** Either part may have under three vertices. `cuts` gets the ends of each new edge. */
  splitRing(ring: Ring, cuts?: number[]): [below: Ring, above: Ring] {
    const { heights, roundOff } = this;
    const count = ring.length;
    let start = 0;
    while (start < count && heights[ring[start]] > roundOff) start++;
    if (start === count) return [[], ring];
    const { below, above } = this;
    let lows = 0;
    let highs = 0;
    let last = ring[start];
    let entry = -1;
    for (let step = 1; step <= count; step++) {
      const vertex = ring[start + step < count ? start + step : start + step - count];
      const high = heights[vertex] > roundOff;
      if (high && entry < 0) {
        entry = this.crossing(last, vertex);
        above[highs++] = entry;
        if (entry !== last) below[lows++] = entry;
      } else if (!high && entry >= 0) {
        const exit = this.crossing(vertex, last);
        if (exit !== entry) above[highs++] = exit;
        if (exit !== entry) cuts?.push(entry, exit);
        if (exit !== vertex) below[lows++] = exit;
        entry = -1;
      }
      if (high) above[highs++] = vertex;
      else below[lows++] = vertex;
      last = vertex;
    }
    return [below.slice(0, lows), above.slice(0, highs)];
  }

  /** The new faces have the labels `label` below the plane and `label + 1` above it. */
  splitHull(hull: Hull, label: number): [below: Hull, above: Hull] {
    const below: Face[] = [];
    const above: Face[] = [];
    const cuts: number[] = [];
    const { heights, roundOff } = this;
    for (let index = 0; index < hull.length; index++) {
      const face = hull[index];
      let high = 0;
      for (let k = 0; k < face.ring.length; k++) high += +(heights[face.ring[k]] > roundOff);
      if (high === 0) below.push(face);
      else if (high === face.ring.length) above.push(face);
      else {
        const parts = this.splitRing(face.ring, cuts);
        if (parts[0].length > 2) below.push({ label: face.label, ring: parts[0] });
        if (parts[1].length > 2) above.push({ label: face.label, ring: parts[1] });
      }
    }
    while (cuts.length > 0) {
      const ring = takeLoop(cuts);
      if (ring.length < 3) continue;
      below.push({ label, ring: ring.toReversed() });
      above.push({ label: label + 1, ring });
    }
    return [below, above];
  }

  area(ring: Ring): number {
    const { points } = this;
    const first = 3 * ring[0];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let index = 2; index < ring.length; index++) {
      const b = 3 * ring[index - 1];
      const c = 3 * ring[index];
      const bx = points[b] - points[first];
      const by = points[b + 1] - points[first + 1];
      const bz = points[b + 2] - points[first + 2];
      const cx = points[c] - points[first];
      const cy = points[c + 1] - points[first + 1];
      const cz = points[c + 2] - points[first + 2];
      x += by * cz - bz * cy;
      y += bz * cx - bx * cz;
      z += bx * cy - by * cx;
    }
    return Math.sqrt(x * x + y * y + z * z) / 2;
  }

  private crossing(low: number, high: number): number {
    const { points, heights, crossings } = this;
    if (heights[low] >= -this.roundOff) return low;
    for (let at = 0; at < this.crossingsEnd; at += 3) {
      if (crossings[at] === low && crossings[at + 1] === high) return crossings[at + 2];
    }
    const share = heights[low] / (heights[low] - heights[high]);
    const from = 3 * low;
    const to = 3 * high;
    const vertex = this.add(
      points[from] + share * (points[to] - points[from]),
      points[from + 1] + share * (points[to + 1] - points[from + 1]),
      points[from + 2] + share * (points[to + 2] - points[from + 2]),
    );
    crossings[this.crossingsEnd++] = low;
    crossings[this.crossingsEnd++] = high;
    crossings[this.crossingsEnd++] = vertex;
    return vertex;
  }
}

/** Removes a chain of edges, given as pairs of vertices, until it closes. */
function takeLoop(edges: number[]): number[] {
  let next = edges.pop()!;
  const ring = [edges.pop()!];
  while (next !== ring[0]) {
    ring.push(next);
    let at = 0;
    while (at < edges.length && edges[at] !== next) at += 2;
    if (at === edges.length) break;
    next = edges[at + 1];
    edges[at + 1] = edges[edges.length - 1];
    edges[at] = edges[edges.length - 2];
    edges.pop();
    edges.pop();
  }
  return ring;
}
