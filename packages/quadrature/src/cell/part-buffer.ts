import type { Part, Rule } from '@slabwise/core';
import { undefinedSurface } from '../sweep/fields.js';

const BYTES = 8;
/** Parts share blocks of this size, since a buffer costs more to make than to fill. */
const BLOCK_BYTES = 1 << 16;

/** Collects the points of one part after another, in storage that it keeps. */
export class PartBuffer {
  /** A record per point: its weight and its coordinates. */
  private volume: Float64Array = new Float64Array(1024);
  /** A record per point: its weight, its speed, its coordinates and its normal. */
  private boundary: Float64Array = new Float64Array(1024);
  private block = new ArrayBuffer(0);
  private room = 0;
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
    const short = dimension + 1;
    const long = 2 * dimension + 2;
    let volume = 0;
    for (let at = 0; at < volumeEnd; at += short) volume += this.volume[at];
    const rule = {
      points: this.column(this.volume, volumeEnd, short, 1, dimension),
      weights: this.column(this.volume, volumeEnd, short, 0, 1),
    };
    const boundary = {
      points: this.column(this.boundary, boundaryEnd, long, 2, dimension),
      weights: this.column(this.boundary, boundaryEnd, long, 0, 1),
      names,
      normals: this.column(this.boundary, boundaryEnd, long, 2 + dimension, dimension),
      speeds: this.column(this.boundary, boundaryEnd, long, 1, 1),
    };
    return { volume, rule, boundaries: [boundary] };
  }

  /** Copies some entries of each record into an array that is the part's to keep. */
  private column(
    records: Float64Array,
    end: number,
    stride: number,
    first: number,
    width: number,
  ): Float64Array {
    const length = ((end / stride) | 0) * width;
    if (length * BYTES > this.room) {
      this.room = Math.max(BLOCK_BYTES, length * BYTES);
      this.block = new ArrayBuffer(this.room);
    }
    this.room -= length * BYTES;
    const out = new Float64Array(this.block, this.room, length);
    for (let from = first, to = 0; from < end; from += stride) {
      for (let entry = 0; entry < width; entry++) out[to++] = records[from + entry];
    }
    return out;
  }
}

function doubled(values: Float64Array): Float64Array {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}
