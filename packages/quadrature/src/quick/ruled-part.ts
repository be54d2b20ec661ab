import type { Part, Rule } from '@slabwise/core';
import type { LoneSurface } from '../cell/regions.js';
import { curvedNodes } from '../sweep/accuracy.js';
import { PartWriter } from './part-writer.js';
import { Bilinear, Patch } from './patch.js';
import { cross3, Ray, vectors } from './ray.js';

/**
 * The part of a simplex on one side of a surface, as the image of a cube (u, v, s). The crossed
 * edges stand at the corners of the square (u, v): a third edge at two of them, and in 2D each of the
 * two at both ends of a unit depth. Lines along s run to the surface from between the edges' feet,
 * which are their ends in the domain.
 */
export class RuledPart {
  private readonly feet = new Bilinear();
  private readonly patch: Patch;
  private readonly ray: Ray;
  private readonly nodes: Rule;
  private readonly writer: PartWriter;
  private readonly byU: Float64Array;
  private readonly byV: Float64Array;
  private readonly area: Float64Array;
  private edgeCount = 0;
  /** The sign of the map's determinant, once it is known. */
  private orientation = 0;

  constructor(
    private readonly dimension: number,
    degree: number,
    tolerance: number,
  ) {
    [this.byU, this.byV, this.area] = vectors(3);
    this.nodes = curvedNodes(degree);
    this.ray = new Ray(dimension, tolerance);
    this.patch = new Patch(this.ray, this.nodes);
    this.writer = new PartWriter(dimension);
  }

  begin({ surface }: LoneSurface): void {
    this.ray.surface = surface;
    this.edgeCount = this.orientation = 0;
  }

  /** Of four edges, the first and the last must have no corner in common. */
  addEdge(corners: Float64Array, values: Float64Array, wet: number, dry: number): void {
    const { dimension, ray, patch, feet } = this;
    const edge = this.edgeCount++;
    for (let axis = 0; axis < dimension; axis++) {
      feet.corners[edge][axis] = ray.start[axis] = corners[wet * dimension + axis];
      patch.edges[edge][axis] = ray.direction[axis] =
        corners[dry * dimension + axis] - ray.start[axis];
    }
    ray.landBetween(values[wet], values[dry]);
    for (let axis = 0; axis < dimension; axis++) patch.corners[edge][axis] = ray.point[axis];
  }

  /** Nothing if the patch does not fit or the map folds. */
  finish(lone: LoneSurface, bounds: Float64Array): Part | undefined {
    const { dimension, patch, feet } = this;
    const { points, weights } = this.nodes;
    for (let edge = this.edgeCount; edge < 4; edge++) this.repeatEdge(edge);
    if (!patch.fit(bounds)) return undefined;
    const count = weights.length;
    const rows = dimension === 3 ? count : 1;
    this.writer.begin(rows * count * count, rows * count);
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < count; i++) {
        const weight = weights[i] * (dimension === 3 ? weights[j] : 1);
        feet.moveTo(points[i], points[j]);
        if (!(patch.land(i, j) && this.addLine(weight) && this.addBoundary(weight, lone))) {
          return undefined;
        }
      }
    }
    return this.writer.finish(lone.names);
  }

  private repeatEdge(edge: number): void {
    const { dimension, patch, feet } = this;
    const source = dimension === 3 ? 2 : edge - 2;
    for (let axis = 0; axis < 3; axis++) {
      feet.corners[edge][axis] = axis < dimension ? feet.corners[source][axis] : 1;
      patch.corners[edge][axis] = axis < dimension ? patch.corners[source][axis] : 1;
      patch.edges[edge][axis] = patch.edges[source][axis];
    }
  }

  private addLine(weight: number): boolean {
    const { dimension, feet, patch, byU, byV, area, writer } = this;
    const { points, weights } = this.nodes;
    for (let node = 0; node < weights.length; node++) {
      const s = points[node];
      for (let axis = 0; axis < 3; axis++) {
        byU[axis] = feet.byU[axis] + s * (patch.byU[axis] - feet.byU[axis]);
        byV[axis] = feet.byV[axis] + s * (patch.byV[axis] - feet.byV[axis]);
      }
      cross3(byU, byV, area);
      const index = writer.volumeCount++;
      let determinant = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const length = this.ray.point[axis] - feet.value[axis];
        determinant += length * area[axis];
        writer.block[writer.points + index * dimension + axis] = feet.value[axis] + s * length;
      }
      this.orientation ||= determinant > 0 ? 1 : -1;
      const share = this.orientation * determinant * weight * weights[node];
      if (!(share > 0)) return false;
      writer.block[writer.weights + index] = share;
    }
    return true;
  }

  private addBoundary(weight: number, { surface, inside }: LoneSurface): boolean {
    const { ray, patch, area } = this;
    const { point, gradient } = ray;
    cross3(patch.byU, patch.byV, area);
    const flux = -inside * this.orientation * ray.slopeAlong(area);
    const share = (weight * flux) / ray.slopeAlong(gradient);
    if (share > 0) this.writer.addBoundary(point, share, gradient, surface.rate(point), -inside);
    return share > 0;
  }
}
