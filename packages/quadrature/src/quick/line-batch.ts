import type { Part, Rule } from '@slabwise/core';
import type { LoneSurface } from '../cell/regions.js';
import { copyPoint, PartWriter } from './part-writer.js';
import type { Probe } from './probe.js';

/** Bit 0 is the lower end of a line, and bit 1 the upper. */
export const BOTH_ENDS = 3;
/** A line's record is its weight, the ends that are in the domain, and a point on it. */
const STRIDE = 5;

/** Parallel lines through a box, which are listed first so that one tight loop can fill them. */
export class LineBatch {
  private records = new Float64Array(64 * STRIDE);
  private count = 0;
  private cutCount = 0;
  private readonly writer: PartWriter;

  constructor(
    private readonly probe: Probe,
    private readonly nodes: Rule,
  ) {
    this.writer = new PartWriter(probe.dimension);
  }

  clear(): void {
    this.count = this.cutCount = 0;
  }

  /** Adds a line for each node between two positions of the probe along an axis. */
  addRow(axis: number, start: number, end: number, weight: number, row: Rule, wet: number): void {
    const { point } = this.probe;
    const { points, weights } = row;
    let at = this.count * STRIDE;
    this.count += weights.length;
    if (wet !== BOTH_ENDS) this.cutCount += weights.length;
    if (this.count * STRIDE > this.records.length) this.grow();
    const { records } = this;
    for (let node = 0; node < weights.length; node++, at += STRIDE) {
      records[at] = weight * (end - start) * weights[node];
      records[at + 1] = wet;
      copyPoint(point, 0, records, at + 2, point.length);
      records[at + 2 + axis] = start + (end - start) * points[node];
    }
  }

  /** The part that the lines along `height` cover. If none is cut, it gives whether there are any. */
  toPart({ surface, inside, names }: LoneSurface, height: number, rising: number): Part | boolean {
    const { probe, writer, records, count } = this;
    if (this.cutCount === 0) return count > 0;
    const { point, gradient, dimension, lower, upper } = probe;
    const { points, weights } = this.nodes;
    writer.begin(count * weights.length, this.cutCount);
    const { block, points: firstPoint, weights: firstWeight } = writer;
    let level = (lower[height] + upper[height]) / 2;
    let index = 0;
    for (let at = 0; at < count * STRIDE; at += STRIDE) {
      copyPoint(records, at + 2, point, 0, dimension);
      let start = lower[height];
      let end = upper[height];
      if (records[at + 1] !== BOTH_ENDS) {
        point[height] = level;
        probe.land(height, rising);
        level = point[height];
        if (records[at + 1] === 1) end = level;
        else start = level;
        const weight = records[at] / Math.abs(gradient[height]);
        writer.addBoundary(point, weight, gradient, surface.rate(point), -inside);
      }
      for (let node = 0; node < weights.length && end > start; node++, index++) {
        const to = firstPoint + index * dimension;
        copyPoint(point, 0, block, to, dimension);
        block[to + height] = start + (end - start) * points[node];
        block[firstWeight + index] = records[at] * (end - start) * weights[node];
      }
    }
    writer.volumeCount = index;
    return index > 0 && writer.finish(names);
  }

  private grow(): void {
    const longer = new Float64Array(2 * this.count * STRIDE);
    longer.set(this.records);
    this.records = longer;
  }
}
