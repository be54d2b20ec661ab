import type { Rule } from '@slabwise/core';
import { LEAST_QUALITY, spreadOf } from '../sweep/direction.js';
import { cross3, dot3, vectors, type Ray } from './ray.js';

/** The corners of the square (u, v) between which each side runs: v = 0, v = 1, u = 0, u = 1. */
const SIDE_STARTS = [0, 2, 0, 1];
const SIDE_ENDS = [1, 3, 2, 3];

/** A bilinear map of the unit square, with its value and derivatives at one point. */
export class Bilinear {
  readonly corners = vectors(4);
  readonly value = new Float64Array(3);
  readonly byU = new Float64Array(3);
  readonly byV = new Float64Array(3);

  moveTo(u: number, v: number): void {
    const { corners, value, byU, byV } = this;
    for (let axis = 0; axis < 3; axis++) {
      const first = corners[0][axis];
      const near = corners[1][axis] - first;
      const twist = corners[3][axis] - corners[2][axis] - near;
      byU[axis] = near + v * twist;
      byV[axis] = corners[2][axis] - first + u * twist;
      value[axis] = first + u * near + v * byV[axis];
    }
  }
}

/**
 * The surface within a simplex, as an image of the square whose corners are the roots on the edges.
 * Each side bulges within its face onto the surface. The bulges are blended as in a Coons patch, and
 * the result moves onto the surface along one direction. In 2D the sides stay straight.
 */
export class Patch extends Bilinear {
  /** The direction of the edge at each corner. */
  readonly edges = vectors(4);
  /** By side and node: the shift from the chord to the surface, and its derivative. */
  private readonly bulges: Float64Array[];
  private readonly bulgeRates: Float64Array[];
  private readonly normal = new Float64Array(3);

  constructor(
    private readonly ray: Ray,
    private readonly nodes: Rule,
  ) {
    super();
    this.bulges = vectors(4 * nodes.points.length);
    this.bulgeRates = vectors(4 * nodes.points.length);
  }

  /** False unless the surface is steep within each face, by its bounds over the cell. */
  fit(bounds: Float64Array): boolean {
    for (let side = 0; side < 4 && this.ray.dimension === 3; side++) {
      if (!this.fitSide(side, bounds)) return false;
    }
    this.aimUphill(bounds);
    this.ray.normalise();
    return true;
  }

  /** Puts the ray's point at the nodes (i, j), and the derivatives in `byU` and `byV`. */
  land(i: number, j: number): boolean {
    const { ray, value, byU, byV, bulges, bulgeRates } = this;
    const { points } = this.nodes;
    const count = points.length;
    const u = points[i];
    const v = points[j];
    this.moveTo(u, v);
    for (let axis = 0; axis < 3; axis++) {
      const near = bulges[i][axis];
      const far = bulges[count + i][axis];
      const left = bulges[2 * count + j][axis];
      const right = bulges[3 * count + j][axis];
      ray.start[axis] = value[axis] + near + v * (far - near) + left + u * (right - left);
      byU[axis] += right - left + (1 - v) * bulgeRates[i][axis] + v * bulgeRates[count + i][axis];
      byV[axis] += far - near + (1 - u) * bulgeRates[2 * count + j][axis];
      byV[axis] += u * bulgeRates[3 * count + j][axis];
    }
    if (!ray.land()) return false;
    ray.follow(byU);
    ray.follow(byV);
    return true;
  }

  private aimUphill(bounds: Float64Array): void {
    const { direction, dimension } = this.ray;
    for (let axis = 0; axis < dimension; axis++) {
      direction[axis] = bounds[2 * axis + 2] + bounds[2 * axis + 3];
    }
  }

  private aimWithinFace(bounds: Float64Array): boolean {
    const { ray, normal } = this;
    const { direction } = ray;
    this.aimUphill(bounds);
    const share = dot3(direction, normal) / dot3(normal, normal);
    for (let axis = 0; axis < 3; axis++) direction[axis] -= share * normal[axis];
    ray.normalise();
    let least = 0;
    for (let axis = 0; axis < 3; axis++) {
      least += direction[axis] * bounds[2 * axis + (direction[axis] > 0 ? 2 : 3)];
    }
    return least > LEAST_QUALITY * spreadOf(bounds, 3);
  }

  private fitSide(side: number, bounds: Float64Array): boolean {
    const { ray, normal, edges, corners } = this;
    const { points } = this.nodes;
    const from = corners[SIDE_STARTS[side]];
    const to = corners[SIDE_ENDS[side]];
    cross3(edges[SIDE_STARTS[side]], edges[SIDE_ENDS[side]], normal);
    const collapsed = dot3(normal, normal) === 0;
    if (!collapsed && !this.aimWithinFace(bounds)) return false;
    for (let node = 0; node < points.length; node++) {
      const bulge = this.bulges[side * points.length + node];
      const rate = this.bulgeRates[side * points.length + node];
      for (let axis = 0; axis < 3; axis++) {
        bulge[axis] = 0;
        rate[axis] = to[axis] - from[axis];
        ray.start[axis] = from[axis] + points[node] * rate[axis];
      }
      if (collapsed) continue;
      if (!ray.land()) return false;
      ray.follow(rate);
      for (let axis = 0; axis < 3; axis++) {
        bulge[axis] = ray.point[axis] - ray.start[axis];
        rate[axis] -= to[axis] - from[axis];
      }
    }
    return true;
  }
}
