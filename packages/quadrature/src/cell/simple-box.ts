import type { Part, Rule, Surface } from '@slabwise/core';
import { curvedNodes, exactNodes } from '../sweep/accuracy.js';
import { LEAST_QUALITY, spreadOf } from '../sweep/direction.js';
import { BISECTION_SHARE } from '../sweep/partition.js';
import { bracketedRoot, monotoneRoot } from '../sweep/roots.js';
import { PartBuffer } from './part-buffer.js';
import type { LoneSurface } from './regions.js';

/** Nearer to a vertex than this many tolerances, a surface is left to the general sweep. */
const CLEARANCE = 8;
const DEEPEST_BASE = 8;
const DEEPEST_EDGE = 10;

/**
 * The sweep for the commonest cut cell, without its allocations: an axis-aligned box, and one
 * surface that is monotone along an axis and touches nothing. It declines any other.
 *
 * Lines run along `height`. In 3D they stand on lines along `across`. These stand on the axis `along`.
 * Bit 0 of an edge's number is its side along `height`, and bit 1 its side along `across`.
 */
export class SimpleBoxSweep {
  private readonly point: Float64Array;
  private readonly gradient: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly bounds: Float64Array;
  private readonly qualities: Float64Array;
  private readonly breaks = new Float64Array(4 << DEEPEST_EDGE);
  private readonly breakToEdge = new Uint8Array(4 << DEEPEST_EDGE);
  private readonly baseNodes: Rule;
  private readonly lineNodes: Rule;
  private readonly buffer: PartBuffer;
  private surface!: Surface;
  private breakCount = 0;
  private height = 0;
  private across = 0;
  private along = 0;
  /** The sign of the function in the domain, and of its slope along `height`. */
  private inside = 0;
  private rising = 0;
  private clearance = 0.5;

  constructor(
    private readonly dimension: number,
    degree: number,
    private readonly tolerance: number,
  ) {
    const vector = (): Float64Array => new Float64Array(dimension);
    [this.point, this.gradient, this.qualities] = [vector(), vector(), vector()];
    [this.lower, this.upper, this.low, this.high] = [vector(), vector(), vector(), vector()];
    this.bounds = new Float64Array(2 * dimension + 2);
    this.baseNodes = curvedNodes(degree);
    this.lineNodes = exactNodes(degree);
    this.buffer = new PartBuffer(dimension);
  }

  /** The one part, or whether the box is all inside, or nothing if it declines. */
  cut(lone: LoneSurface, lower: Float64Array, upper: Float64Array): Part | boolean | undefined {
    const { bounds, dimension } = this;
    lone.surface.bounds(lower, upper, bounds);
    let [least, most] = [0, 0];
    for (let axis = 0; axis < dimension; axis++) {
      this.lower[axis] = lower[axis];
      this.upper[axis] = upper[axis];
      most += Math.max(-bounds[2 * axis + 2], bounds[2 * axis + 3]);
      if (this.leastSlope(axis) <= least) continue;
      least = this.leastSlope(axis);
      this.height = axis;
    }
    if (!(least > LEAST_QUALITY * spreadOf(bounds, dimension))) return undefined;
    this.surface = lone.surface;
    this.inside = lone.inside;
    this.rising = Math.sign(bounds[2 * this.height + 2]);
    this.clearance = CLEARANCE * this.tolerance * most;
    this.along = 1 - this.height;
    this.buffer.clear();
    if (!(dimension === 2 ? this.sweepEdges() : this.sweepBase(0))) return undefined;
    return this.buffer.toPart(lone.names);
  }

  private leastSlope(axis: number): number {
    return Math.max(this.bounds[2 * axis + 2], -this.bounds[2 * axis + 3]);
  }

  /** Bounds the surface between `low` and `high`, and says whether it stays clear of there. */
  private misses(): boolean {
    this.surface.bounds(this.low, this.high, this.bounds);
    return this.bounds[0] > this.clearance || this.bounds[1] < -this.clearance;
  }

  /** Picks an axis along which the traces on the bottom and the top are monotone, or bisects. */
  private sweepBase(depth: number): boolean {
    const { lower, upper, low, high, bounds, qualities, height } = this;
    const [first, second] = [height === 0 ? 1 : 0, height === 2 ? 1 : 2];
    qualities[first] = qualities[second] = Infinity;
    for (let side = 0; side < 2; side++) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = lower[axis];
        high[axis] = upper[axis];
      }
      low[height] = high[height] = side ? upper[height] : lower[height];
      if (this.misses()) continue;
      bounds[2 * height + 2] = bounds[2 * height + 3] = 0;
      const spread = spreadOf(bounds, 3);
      qualities[first] = Math.min(qualities[first], this.leastSlope(first) / spread);
      qualities[second] = Math.min(qualities[second], this.leastSlope(second) / spread);
    }
    this.across = qualities[first] >= qualities[second] ? first : second;
    this.along = first + second - this.across;
    if (qualities[this.across] >= LEAST_QUALITY) return this.sweepEdges();
    if (depth === DEEPEST_BASE) return false;
    const axis = upper[first] - lower[first] >= upper[second] - lower[second] ? first : second;
    const [start, end] = [lower[axis], upper[axis]];
    const middle = start + BISECTION_SHARE * (end - start);
    upper[axis] = middle;
    if (!this.sweepBase(depth + 1)) return false;
    lower[axis] = middle;
    upper[axis] = end;
    const done = this.sweepBase(depth + 1);
    lower[axis] = start;
    return done;
  }

  /** Breaks the axis `along` where the surface crosses an edge, and sweeps each interval. */
  private sweepEdges(): boolean {
    const { lower, upper, low, high, point, surface, dimension, height, across, along } = this;
    const { points, weights } = this.baseNodes;
    this.breakCount = 0;
    let positiveEdges = 0;
    for (let edge = 0; edge < 2 * dimension - 2; edge++) {
      low[height] = high[height] = point[height] = edge & 1 ? upper[height] : lower[height];
      if (dimension === 3) {
        low[across] = high[across] = point[across] = edge & 2 ? upper[across] : lower[across];
      }
      point[along] = lower[along];
      const startValue = surface.value(point);
      point[along] = upper[along];
      if (startValue > 0) positiveEdges |= 1 << edge;
      if (!this.findBreaks(edge, lower[along], upper[along], startValue, surface.value(point), 0)) {
        return false;
      }
    }
    let start = lower[along];
    for (let index = 0; index <= this.breakCount; index++) {
      const end = index < this.breakCount ? this.breaks[index] : upper[along];
      for (let node = 0; node < weights.length && end > start; node++) {
        point[along] = start + (end - start) * points[node];
        const weight = (end - start) * weights[node];
        if (dimension === 2) this.sweepLine(weight, positiveEdges);
        else this.sweepAcross(weight, positiveEdges);
      }
      positiveEdges ^= 1 << this.breakToEdge[index];
      start = end;
    }
    return true;
  }

  private findBreaks(
    edge: number,
    start: number,
    end: number,
    startValue: number,
    endValue: number,
    depth: number,
  ): boolean {
    const { point, surface, along, breaks, breakToEdge } = this;
    if (!(Math.min(Math.abs(startValue), Math.abs(endValue)) > this.clearance)) return false;
    this.low[along] = start;
    this.high[along] = end;
    if (this.misses()) return true;
    if (this.leastSlope(along) >= 0) {
      if (startValue > 0 === endValue > 0) return true;
      const root = bracketedRoot(surface, point, along, start, end, startValue, endValue);
      let index = this.breakCount++;
      for (; index > 0 && breaks[index - 1] > root; index--) {
        breaks[index] = breaks[index - 1];
        breakToEdge[index] = breakToEdge[index - 1];
      }
      breaks[index] = root;
      breakToEdge[index] = edge;
      return true;
    }
    if (depth === DEEPEST_EDGE) return false;
    const middle = (point[along] = start + BISECTION_SHARE * (end - start));
    const value = surface.value(point);
    return (
      this.findBreaks(edge, start, middle, startValue, value, depth + 1) &&
      this.findBreaks(edge, middle, end, value, endValue, depth + 1)
    );
  }

  /** The traces on the bottom and the top never meet, so the signs alone give their order. */
  private sweepAcross(weight: number, positiveEdges: number): void {
    const { lower, upper, point, surface, height, across } = this;
    const { points, weights } = this.baseNodes;
    let positiveEnds = positiveEdges & 3;
    let start = lower[across];
    for (;;) {
      const changing = positiveEnds ^ (positiveEdges >> 2);
      const side = changing === 3 ? +((positiveEnds === 0) === this.rising > 0) : changing >> 1;
      let end = upper[across];
      if (changing) {
        point[height] = side ? upper[height] : lower[height];
        end = monotoneRoot(surface, point, across, start, end, (positiveEnds >> side) & 1 ? -1 : 1);
      }
      for (let node = 0; node < weights.length && end > start; node++) {
        point[across] = start + (end - start) * points[node];
        this.sweepLine(weight * (end - start) * weights[node], positiveEnds);
      }
      if (!changing) return;
      positiveEnds ^= 1 << side;
      start = end;
    }
  }

  private sweepLine(weight: number, positiveEnds: number): void {
    const { point, gradient, surface, height, buffer } = this;
    const wetEnds = this.inside > 0 ? positiveEnds : positiveEnds ^ 3;
    if (wetEnds === 0) return;
    let start = this.lower[height];
    let end = this.upper[height];
    if (wetEnds !== 3) {
      point[height] = monotoneRoot(surface, point, height, start, end, this.rising);
      if (wetEnds === 1) end = point[height];
      else start = point[height];
      surface.gradient(point, gradient);
      buffer.addBoundary(
        point,
        weight / Math.abs(gradient[height]),
        gradient,
        surface.rate(point),
        -this.inside,
      );
    }
    if (end > start) buffer.addLine(point, height, start, end - start, weight, this.lineNodes);
  }
}
