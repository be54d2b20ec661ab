import type { Mesh, Region, Rule, Surface } from '@slabwise/core';
import type { BlockStore } from '../block-store.js';
import { CellRecord } from '../cell-record.js';
import { axisOf } from './box-tile.js';

/** The cells of a grid that one plane along the axes passes through. It cuts them all alike, so one is the model. */
export class Layer {
  private readonly origin: Float64Array;
  private readonly shift: Float64Array;
  private readonly point: Float64Array;

  /** The model has one part, and its boundary is one rule on the surface. */
  constructor(
    readonly region: Region,
    private readonly surface: Surface,
    private readonly mesh: Mesh,
    private readonly store: BlockStore,
    cell: number,
    private readonly model: CellRecord,
  ) {
    const vector = (): Float64Array => new Float64Array(mesh.dimension);
    [this.origin, this.shift, this.point] = [vector(), vector(), vector()];
    mesh.origin(cell, this.origin);
  }

  /** Gives nothing for a cell of another layer, or if a speed is not finite. */
  cut(cell: number): CellRecord | undefined {
    const { shift, origin, point, model, surface } = this;
    const { normal } = surface.plane!;
    const axis = axisOf(normal);
    this.mesh.origin(cell, shift);
    for (let k = 0; k < shift.length; k++) shift[k] -= origin[k];
    if (shift[axis] !== 0) return undefined;

    const { volume, rule, boundaries } = model.parts[0];
    const { weights, names, normals } = boundaries[0];
    const points = this.moved(boundaries[0]);
    const speeds = this.store.view(this.store.take(weights.length), weights.length);
    for (let index = 0; index < speeds.length; index++) {
      for (let k = 0; k < point.length; k++) point[k] = points[index * point.length + k];
      speeds[index] = -normals[axis] * normal[axis] * surface.rate(point);
      if (!Number.isFinite(speeds[index])) return undefined;
    }
    const part = {
      volume,
      rule: { points: this.moved(rule!), weights: rule!.weights },
      boundaries: [{ points, weights, names, normals, speeds }],
    };
    return new CellRecord(model.region, [part], model.wetFaces, model.dryFaces);
  }

  private moved({ points }: Rule): Float64Array {
    const { store, shift } = this;
    const moved = store.view(store.take(points.length), points.length);
    for (let at = 0; at < moved.length; at++) moved[at] = points[at] + shift[at % shift.length];
    return moved;
  }
}
