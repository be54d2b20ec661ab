import type { Part } from '@slabwise/core';
import { undefinedSurface } from '../sweep/fields.js';

const BYTES = 8;
/** Parts share blocks of this many numbers, since a buffer costs more to make than to fill. */
const BLOCK_LENGTH = 1 << 13;

/** Written out, since a loop of two or three turns costs more than its work. */
export function copyPoint(
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  dimension: number,
): void {
  target[to] = source[from];
  target[to + 1] = source[from + 1];
  if (dimension === 3) target[to + 2] = source[from + 2];
}

/** Writes the rules of one part after another, straight into the storage that they keep. */
export class PartWriter {
  block = new Float64Array(0);
  /** Where in the block each array of the current part starts. */
  points = 0;
  weights = 0;
  volumeCount = 0;
  private rimPoints = 0;
  private rimNormals = 0;
  private rimWeights = 0;
  private rimSpeeds = 0;
  private rimCount = 0;
  private used = 0;
  private buffer = this.block.buffer;

  constructor(private readonly dimension: number) {}

  /** Makes room for at most so many points in the volume and on the boundary. */
  begin(volumePoints: number, rimPoints: number): void {
    const { dimension } = this;
    const length = (volumePoints + 2 * rimPoints) * (dimension + 1);
    if (this.used + length > this.block.length) {
      this.block = new Float64Array(Math.max(BLOCK_LENGTH, length));
      this.buffer = this.block.buffer;
      this.used = 0;
    }
    this.points = this.used;
    this.weights = this.points + volumePoints * dimension;
    this.rimPoints = this.weights + volumePoints;
    this.rimNormals = this.rimPoints + rimPoints * dimension;
    this.rimWeights = this.rimNormals + rimPoints * dimension;
    this.rimSpeeds = this.rimWeights + rimPoints;
    this.used += length;
    this.volumeCount = this.rimCount = 0;
  }

  /** The weight is per unit length of the gradient, which points outwards (1) or inwards (-1). */
  addBoundary(
    point: Float64Array,
    weight: number,
    gradient: Float64Array,
    rate: number,
    outwards: number,
  ): void {
    const { dimension, block } = this;
    const index = this.rimCount++;
    const x = gradient[0];
    const y = gradient[1];
    const z = dimension === 3 ? gradient[2] : 0;
    const length = Math.sqrt(x * x + y * y + z * z);
    const scale = outwards / length;
    if (!Number.isFinite(weight * length * scale * rate)) throw undefinedSurface();
    block[this.rimWeights + index] = weight * length;
    block[this.rimSpeeds + index] = -scale * rate;
    copyPoint(point, 0, block, this.rimPoints + index * dimension, dimension);
    const at = this.rimNormals + index * dimension;
    block[at] = scale * x;
    block[at + 1] = scale * y;
    if (dimension === 3) block[at + 2] = scale * z;
  }

  finish(names: readonly string[]): Part {
    const { dimension, block, buffer, volumeCount, rimCount } = this;
    let volume = 0;
    for (let index = 0; index < volumeCount; index++) volume += block[this.weights + index];
    const rule = {
      points: new Float64Array(buffer, BYTES * this.points, volumeCount * dimension),
      weights: new Float64Array(buffer, BYTES * this.weights, volumeCount),
    };
    const boundary = {
      points: new Float64Array(buffer, BYTES * this.rimPoints, rimCount * dimension),
      weights: new Float64Array(buffer, BYTES * this.rimWeights, rimCount),
      names,
      normals: new Float64Array(buffer, BYTES * this.rimNormals, rimCount * dimension),
      speeds: new Float64Array(buffer, BYTES * this.rimSpeeds, rimCount),
    };
    return { volume, rule, boundaries: [boundary] };
  }
}
