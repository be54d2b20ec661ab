import type { Rule } from '@slabwise/core';
import type { Hull } from '../facets/hull.js';
import { referenceRule } from '../reference-rule.js';

/** Powers of the root of x^4 = x + 1, whose multiples fill the unit cube evenly. */
const STEPS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

/** Convex polyhedra, each divided into tetrahedra that share its first vertex. */
export class Tetrahedra {
  readonly volume: number = 0;
  readonly lower = [Infinity, Infinity, Infinity];
  readonly upper = [-Infinity, -Infinity, -Infinity];
  /** Four places in `points` for each. */
  readonly corners: number[] = [];
  readonly volumes: number[] = [];

  constructor(
    private readonly points: readonly number[],
    blocks: readonly { readonly hull: Hull }[],
  ) {
    for (const { hull } of blocks) {
      const apex = hull[0].ring[0];
      for (const { ring } of hull) {
        for (const vertex of ring) this.enclose(3 * vertex);
        if (ring.includes(apex)) continue;
        for (let at = 2; at < ring.length; at++) {
          this.volume += this.add(3 * apex, 3 * ring[0], 3 * ring[at - 1], 3 * ring[at]);
        }
      }
    }
  }

  /** A coordinate, with the bounding box running from -1 to 1. */
  scaled(value: number, axis: number): number {
    return (2 * (value - this.lower[axis])) / (this.upper[axis] - this.lower[axis]) - 1;
  }

  /** Writes each one's volume, and then its corners as `scaled` gives them. */
  writeScaled(out: Float64Array, start: number): void {
    const { points, corners, volumes, lower, upper } = this;
    for (let index = 0; index < volumes.length; index++) out[start + 13 * index] = volumes[index];
    for (let axis = 0; axis < 3; axis++) {
      const least = lower[axis];
      const scale = 2 / (upper[axis] - least);
      for (let at = 0, to = start + axis; at < corners.length; at++, to += 3) {
        if (at % 4 === 0) to++;
        out[to] = (points[corners[at] + axis] - least) * scale - 1;
      }
    }
  }

  /** How many points `rule` has. */
  ruleSize(degree: number): number {
    return this.volumes.length * (Math.floor(degree / 2) + 1) ** 3;
  }

  /** Exact for polynomials of this total degree. */
  rule(degree: number): Rule {
    const reference = referenceRule('simplex', 3, degree);
    const weights = new Float64Array(this.ruleSize(degree));
    const points = new Float64Array(3 * weights.length);
    let count = 0;
    this.volumes.forEach((volume, index) => {
      reference.weights.forEach((weight, node) => {
        const [u, v, w] = reference.points.subarray(3 * node, 3 * node + 3);
        this.place(index, u, v, w, points, 3 * count);
        weights[count++] = 6 * volume * weight;
      });
    });
    return { points, weights };
  }

  /** Points that are spread evenly through the volume. */
  scatter(count: number): Float64Array {
    const { volumes } = this;
    const points = new Float64Array(3 * count);
    let index = 0;
    let passed = volumes[0];
    for (let point = 0; point < count; point++) {
      const target = ((point + 0.5) / count) * this.volume;
      while (passed < target && index + 1 < volumes.length) passed += volumes[++index];
      // The gaps between three sorted uniform numbers are uniform on a tetrahedron.
      const a = ((point + 1) * STEPS[0]) % 1;
      const b = ((point + 1) * STEPS[1]) % 1;
      const c = ((point + 1) * STEPS[2]) % 1;
      const least = Math.min(a, b, c);
      const most = Math.max(a, b, c);
      const middle = a + b + c - least - most;
      this.place(index, least, middle - least, most - middle, points, 3 * point);
    }
    return points;
  }

  private enclose(at: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.points[at + axis];
      if (value < this.lower[axis]) this.lower[axis] = value;
      if (value > this.upper[axis]) this.upper[axis] = value;
    }
  }

  private add(a: number, b: number, c: number, d: number): number {
    const { points: p } = this;
    let determinant = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      const forward = (p[c + j] - p[a + j]) * (p[d + k] - p[a + k]);
      determinant +=
        (p[b + i] - p[a + i]) * (forward - (p[c + k] - p[a + k]) * (p[d + j] - p[a + j]));
    }
    if (Math.abs(determinant) / 6 === 0) return 0;
    this.corners.push(a, b, c, d);
    this.volumes.push(Math.abs(determinant) / 6);
    return Math.abs(determinant) / 6;
  }

  private place(
    index: number,
    u: number,
    v: number,
    w: number,
    out: Float64Array,
    to: number,
  ): void {
    const { points, corners } = this;
    for (let axis = 0; axis < 3; axis++) {
      const apex = points[corners[4 * index] + axis];
      out[to + axis] =
        apex +
        u * (points[corners[4 * index + 1] + axis] - apex) +
        v * (points[corners[4 * index + 2] + axis] - apex) +
        w * (points[corners[4 * index + 3] + axis] - apex);
    }
  }
}
