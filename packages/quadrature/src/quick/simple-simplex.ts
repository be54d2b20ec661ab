import type { Part } from '@slabwise/core';
import type { LoneSurface } from '../cell/regions.js';
import type { Box } from '../polytopes/polytope.js';
import { LEAST_QUALITY, spreadOf } from '../sweep/direction.js';
import { RuledPart } from './ruled-part.js';
import { CLEARANCE } from './simple-box.js';

/**
 * Cuts a simplex that one surface meets as a plane would: once on each edge whose ends differ in
 * sign, and nowhere else. It declines any other.
 */
export class SimpleSimplexSweep {
  /** A bit for each corner of the last simplex that is in the domain. */
  wetCorners = 0;
  private readonly bounds: Float64Array;
  private readonly point: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly part: RuledPart;
  private slope = 0.5;
  private slopeDoubt = 0.5;

  constructor(
    private readonly dimension: number,
    degree: number,
    private readonly tolerance: number,
  ) {
    this.bounds = new Float64Array(2 * dimension + 2);
    this.point = new Float64Array(dimension);
    this.part = new RuledPart(dimension, degree, tolerance);
  }

  /** The one part, or whether the simplex is all inside, or nothing if it declines. */
  cut(lone: LoneSurface, box: Box, corners: Float64Array): Part | boolean | undefined {
    const { dimension, values, part } = this;
    lone.surface.bounds(box.lower, box.upper, this.bounds);
    if (!this.readCorners(lone, corners)) return undefined;
    part.begin(lone);
    for (let first = 0; first < dimension; first++) {
      for (let second = first + 1; second <= dimension; second++) {
        this.boundSlope(corners, first, second);
        const monotone = Math.abs(this.slope) > this.slopeDoubt;
        if (!monotone && !this.staysClear(values[first], values[second])) return undefined;
      }
    }
    const { wetCorners } = this;
    if (wetCorners === 0 || wetCorners === (2 << dimension) - 1) return wetCorners !== 0;
    for (let wet = 0; wet <= dimension; wet++) {
      for (let dry = 0; (wetCorners >> wet) & 1 && dry <= dimension; dry++) {
        if (!((wetCorners >> dry) & 1)) part.addEdge(corners, values, wet, dry);
      }
    }
    return part.finish(lone, this.bounds);
  }

  /** False if the surface touches a corner, or is monotone along no axis. */
  private readCorners({ surface, inside }: LoneSurface, corners: Float64Array): boolean {
    const { bounds, dimension, point, values } = this;
    let least = 0;
    let steepest = 0;
    for (let at = 2; at < bounds.length; at += 2) {
      least = Math.max(least, bounds[at], -bounds[at + 1]);
      steepest += Math.max(-bounds[at], bounds[at + 1]);
    }
    if (!(least > LEAST_QUALITY * spreadOf(bounds, dimension))) return false;
    this.wetCorners = 0;
    for (let corner = 0; corner <= dimension; corner++) {
      for (let axis = 0; axis < dimension; axis++) point[axis] = corners[corner * dimension + axis];
      values[corner] = surface.value(point);
      if (!(Math.abs(values[corner]) > CLEARANCE * this.tolerance * steepest)) return false;
      if (values[corner] * inside > 0) this.wetCorners |= 1 << corner;
    }
    return true;
  }

  /** Anywhere in the cell, the derivative along the edge is within `slopeDoubt` of `slope`. */
  private boundSlope(corners: Float64Array, first: number, second: number): void {
    const { bounds, dimension } = this;
    this.slope = this.slopeDoubt = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const half = (corners[second * dimension + axis] - corners[first * dimension + axis]) / 2;
      this.slope += half * (bounds[2 * axis + 3] + bounds[2 * axis + 2]);
      this.slopeDoubt += Math.abs(half) * (bounds[2 * axis + 3] - bounds[2 * axis + 2]);
    }
  }

  /**
   * In barycentric coordinates l, |f| is at least the sum of l_i l_j ((|f_i| + |f_j|) / 2 - doubt_ij).
   * That is positive if this holds for each pair of up to four corners.
   */
  private staysClear(first: number, second: number): boolean {
    if (first > 0 !== second > 0) return false;
    return this.slopeDoubt < Math.abs(first + second) / 2 + Math.sqrt(first * second) / 3;
  }
}
