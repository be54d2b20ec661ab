import type { Part, Rule } from '@slabwise/core';
import { undefinedSurface } from '../sweep/fields.js';

/** Collects the points of one part after another, in storage that it keeps. */
export class PartBuffer {
  /** A record per point: its weight and its coordinates. */
  private volume: Float64Array = new Float64Array(1024);
  /** A record per point: its weight, its speed, its coordinates and its normal. */
  private boundary: Float64Array = new Float64Array(1024);
  private volumeEnd = 0;
  private boundaryEnd = 0;

  constructor(private readonly dimension: number) {}

  clear(): void {
    this.volumeEnd = this.boundaryEnd = 0;
  }

  addLine(
    point: Float64Array,
    axis: number,
    start: number,
    length: number,
    weight: number,
    nodes: Rule,
  ): void {
    const { dimension } = this;
    const count = nodes.weights.length;
    let at = this.volumeEnd;
    this.volumeEnd += count * (dimension + 1);
    if (this.volumeEnd > this.volume.length) this.volume = doubled(this.volume);
    const { volume } = this;
    for (let node = 0; node < count; node++, at += dimension + 1) {
      volume[at] = weight * length * nodes.weights[node];
      for (let other = 0; other < dimension; other++) volume[at + 1 + other] = point[other];
      volume[at + 1 + axis] = start + length * nodes.points[node];
    }
  }

  /** The weight is per unit length of the gradient, which points outwards (1) or inwards (-1). */
  addBoundary(
    point: Float64Array,
    weight: number,
    gradient: Float64Array,
    rate: number,
    outwards: number,
  ): void {
    const { dimension } = this;
    const at = this.boundaryEnd;
    this.boundaryEnd += 2 * dimension + 2;
    if (this.boundaryEnd > this.boundary.length) this.boundary = doubled(this.boundary);
    const { boundary } = this;
    let square = 0;
    for (let axis = 0; axis < dimension; axis++) square += gradient[axis] * gradient[axis];
    const length = Math.sqrt(square);
    const scale = outwards / length;
    boundary[at] = weight * length;
    boundary[at + 1] = -scale * rate;
    if (!Number.isFinite(boundary[at] * boundary[at + 1])) throw undefinedSurface();
    for (let axis = 0; axis < dimension; axis++) {
      boundary[at + 2 + axis] = point[axis];
      boundary[at + 2 + dimension + axis] = scale * gradient[axis];
    }
  }

  /** Without a boundary it gives whether there is any volume. */
  toPart(names: readonly string[]): Part | boolean {
    const { dimension, volumeEnd, boundaryEnd } = this;
    if (volumeEnd === 0 || boundaryEnd === 0) return volumeEnd > 0;
    const storage = new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT * (volumeEnd + boundaryEnd));
    let used = 0;
    const column = (
      records: Float64Array,
      end: number,
      stride: number,
      first: number,
      width: number,
    ): Float64Array => {
      const out = new Float64Array(storage, used, (end / stride) * width);
      used += out.byteLength;
      for (let from = first, to = 0; from < end; from += stride) {
        for (let entry = 0; entry < width; entry++) out[to++] = records[from + entry];
      }
      return out;
    };
    const [short, long] = [dimension + 1, 2 * dimension + 2];
    let volume = 0;
    for (let at = 0; at < volumeEnd; at += short) volume += this.volume[at];
    const rule = {
      points: column(this.volume, volumeEnd, short, 1, dimension),
      weights: column(this.volume, volumeEnd, short, 0, 1),
    };
    const boundary = {
      points: column(this.boundary, boundaryEnd, long, 2, dimension),
      weights: column(this.boundary, boundaryEnd, long, 0, 1),
      names,
      normals: column(this.boundary, boundaryEnd, long, 2 + dimension, dimension),
      speeds: column(this.boundary, boundaryEnd, long, 1, 1),
    };
    return { volume, rule, boundaries: [boundary] };
  }
}

function doubled(values: Float64Array): Float64Array {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}
