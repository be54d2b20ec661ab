import type { Part } from '@slabwise/core';
import { BlockStore } from '../block-store.js';
import { undefinedSurface } from '../sweep/fields.js';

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
  block: Float64Array = new Float64Array(0);
  /** Where in the block each array of the current part starts. */
  points = 0;
  weights = 0;
  volumeCount = 0;
  private rimPoints = 0;
  private rimNormals = 0;
  private rimWeights = 0;
  private rimSpeeds = 0;
  private rimCount = 0;
  private readonly store = new BlockStore();

  constructor(private readonly dimension: number) {}

  /** Makes room for at most so many points in the volume and on the boundary. */
  begin(volumePoints: number, rimPoints: number): void {
    const { dimension } = this;
    const length = (volumePoints + 2 * rimPoints) * (dimension + 1);
    this.points = this.store.take(length);
    this.block = this.store.block;
    this.weights = this.points + volumePoints * dimension;
    this.rimPoints = this.weights + volumePoints;
    this.rimNormals = this.rimPoints + rimPoints * dimension;
    this.rimWeights = this.rimNormals + rimPoints * dimension;
    this.rimSpeeds = this.rimWeights + rimPoints;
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
    const { dimension, block, store, volumeCount, rimCount } = this;
    let volume = 0;
    for (let index = 0; index < volumeCount; index++) volume += block[this.weights + index];
    const rule = {
      points: store.view(this.points, volumeCount * dimension),
      weights: store.view(this.weights, volumeCount),
    };
    const boundary = {
      points: store.view(this.rimPoints, rimCount * dimension),
      weights: store.view(this.rimWeights, rimCount),
      names,
      normals: store.view(this.rimNormals, rimCount * dimension),
      speeds: store.view(this.rimSpeeds, rimCount),
    };
    return { volume, rule, boundaries: [boundary] };
  }
}
