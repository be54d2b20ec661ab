import type { Part, Rule } from '@slabwise/core';
import type { LoneSurface } from '../cell/regions.js';
import type { Box } from '../polytopes/polytope.js';
import { curvedNodes, exactNodes } from '../sweep/accuracy.js';
import { LEAST_QUALITY, spreadOf } from '../sweep/direction.js';
import { BISECTION_SHARE } from '../sweep/partition.js';
import { bracketedRoot } from '../sweep/roots.js';
import { BOTH_ENDS, LineBatch } from './line-batch.js';
import { Probe } from './probe.js';

/** Nearer to a corner than this many tolerances, a surface touches it. */
export const CLEARANCE = 8;
/** Where a corner is touched, less than this share of the box on either side may be round-off. */
const SLIVER = 1e-6;
const DEEPEST_BASE = 8;
const DEEPEST_EDGE = 10;

/**
 * The sweep for the commonest cut cell, without its allocations: an axis-aligned box, and one
 * surface that is monotone along an axis. It declines any other.
 *
 * Lines run along `height`. In 3D they stand on lines along `across`. These stand on the axis `along`.
 * Bit 0 of an edge's number is its side along `height`, and bit 1 its side along `across`.
 */
export class SimpleBoxSweep {
  /** A bit for each corner of the last box that is well inside the domain. */
  wetCorners = 0;
  private touchedCorners = 0;
  private readonly probe: Probe;
  private readonly lines: LineBatch;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly bounds: Float64Array;
  private readonly cornerValues = new Float64Array(8);
  private readonly breaks = new Float64Array(4 << DEEPEST_EDGE);
  private readonly breakToEdge = new Uint8Array(4 << DEEPEST_EDGE);
  private readonly curved: Rule;
  private readonly exact: Rule;
  private breakCount = 0;
  private height = 0;
  private across = 0;
  private along = 0;
  /** The sign of the function in the domain, and of its slope along `height`. */
  private inside = 0;
  private rising = 0;
  /** A function that passes zero by less than this is tangent, and keeps its sign. */
  private noise = 0.5;

  constructor(
    private readonly dimension: number,
    degree: number,
    private readonly tolerance: number,
  ) {
    [this.low, this.high] = [new Float64Array(dimension), new Float64Array(dimension)];
    this.bounds = new Float64Array(2 * dimension + 2);
    this.curved = curvedNodes(degree);
    this.exact = exactNodes(degree);
    this.probe = new Probe(dimension, tolerance);
    this.lines = new LineBatch(this.probe, this.exact);
  }

  /** The one part, or whether the box is all inside, or nothing if it declines. */
  cut(lone: LoneSurface, { lower, upper }: Box): Part | boolean | undefined {
    const { bounds, dimension, probe } = this;
    lone.surface.bounds(lower, upper, bounds);
    let least = 0;
    let volume = 1;
    for (let axis = 0; axis < dimension; axis++) {
      probe.lower[axis] = lower[axis];
      probe.upper[axis] = upper[axis];
      volume *= upper[axis] - lower[axis];
      if (this.leastSlope(axis) <= least) continue;
      least = this.leastSlope(axis);
      this.height = axis;
    }
    if (!(least > LEAST_QUALITY * spreadOf(bounds, dimension))) return undefined;
    probe.surface = lone.surface;
    this.inside = lone.inside;
    this.rising = bounds[2 * this.height + 2] > 0 ? 1 : -1;
    this.noise = (this.tolerance * least) / 2;
    this.readCorners();
    // So many could be a whole face, which would then be boundary.
    if (this.touchedCorners >= 1 << (dimension - 1)) return undefined;
    if (this.keepsSign()) return this.wetCorners !== 0;
    this.along = 1 - this.height;
    this.lines.clear();
    if (!(dimension === 2 ? this.sweepEdges(0) : this.sweepBase(0))) return undefined;
    const part = this.lines.toPart(lone, this.height, this.rising);
    if (this.touchedCorners === 0 || typeof part === 'boolean') return part;
    return Math.min(part.volume, volume - part.volume) > SLIVER * volume ? part : undefined;
  }

  private readCorners(): void {
    const { bounds, dimension, cornerValues } = this;
    const { point, lower, upper, surface } = this.probe;
    let steepest = 0;
    for (let at = 2; at < bounds.length; at += 2) steepest += Math.max(-bounds[at], bounds[at + 1]);
    const clearance = CLEARANCE * this.tolerance * steepest;
    this.wetCorners = this.touchedCorners = 0;
    for (let corner = 0; corner < 1 << dimension; corner++) {
      for (let axis = 0; axis < dimension; axis++) {
        point[axis] = (corner >> axis) & 1 ? upper[axis] : lower[axis];
      }
      const value = (cornerValues[corner] = surface.value(point));
      if (!(Math.abs(value) > clearance)) this.touchedCorners++;
      else if (value * this.inside > 0) this.wetCorners |= 1 << corner;
    }
  }

  private leastSlope(axis: number): number {
    return Math.max(this.bounds[2 * axis + 2], -this.bounds[2 * axis + 3]);
  }

  private keepsSign(): boolean {
    return this.bounds[0] > -this.noise || this.bounds[1] < this.noise;
  }

  /** Picks an axis along which the traces on the bottom and the top are monotone, or bisects. */
  private sweepBase(depth: number): boolean {
    const { low, high, bounds, height } = this;
    const { lower, upper, surface } = this.probe;
    const first = height === 0 ? 1 : 0;
    const second = height === 2 ? 1 : 2;
    let firstQuality = Infinity;
    let secondQuality = Infinity;
    for (let side = 0; side < 2; side++) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = lower[axis];
        high[axis] = upper[axis];
      }
      low[height] = high[height] = side ? upper[height] : lower[height];
      surface.bounds(low, high, bounds);
      if (this.keepsSign()) continue;
      bounds[2 * height + 2] = bounds[2 * height + 3] = 0;
      const spread = spreadOf(bounds, 3);
      firstQuality = Math.min(firstQuality, this.leastSlope(first) / spread);
      secondQuality = Math.min(secondQuality, this.leastSlope(second) / spread);
    }
    this.across = firstQuality >= secondQuality ? first : second;
    this.along = first + second - this.across;
    if (Math.max(firstQuality, secondQuality) >= LEAST_QUALITY) return this.sweepEdges(depth);
    if (depth === DEEPEST_BASE) return false;
    const axis = upper[first] - lower[first] >= upper[second] - lower[second] ? first : second;
    const start = lower[axis];
    const end = upper[axis];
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
  private sweepEdges(depth: number): boolean {
    const { low, high, dimension, height, across, along, cornerValues } = this;
    const { lower, upper, point } = this.probe;
    if (depth > 0) this.readBisectedCorners();
    this.breakCount = 0;
    let wetEdges = 0;
    for (let edge = 0; edge < 2 * dimension - 2; edge++) {
      low[height] = high[height] = point[height] = edge & 1 ? upper[height] : lower[height];
      if (dimension === 3) {
        low[across] = high[across] = point[across] = edge & 2 ? upper[across] : lower[across];
      }
      const corner = ((edge & 1) << height) | ((edge >> 1) << across);
      const startValue = cornerValues[corner];
      const endValue = cornerValues[corner | (1 << along)];
      if (startValue > 0 === this.inside > 0) wetEdges |= 1 << edge;
      if (!this.findBreaks(edge, lower[along], upper[along], startValue, endValue, 0)) return false;
    }
    let start = lower[along];
    for (let index = 0; index <= this.breakCount; index++) {
      const end = index < this.breakCount ? this.breaks[index] : upper[along];
      if (wetEdges !== 0 && end - start > this.tolerance) this.sweepInterval(start, end, wetEdges);
      wetEdges ^= 1 << this.breakToEdge[index];
      start = end;
    }
    return true;
  }

  private readBisectedCorners(): void {
    const { wetCorners, touchedCorners } = this;
    this.readCorners();
    this.wetCorners = wetCorners;
    this.touchedCorners += touchedCorners;
  }

  private findBreaks(
    edge: number,
    start: number,
    end: number,
    startValue: number,
    endValue: number,
    depth: number,
  ): boolean {
    const { along, breaks, breakToEdge } = this;
    const { point, surface } = this.probe;
    this.low[along] = start;
    this.high[along] = end;
    surface.bounds(this.low, this.high, this.bounds);
    const tangent = this.keepsSign();
    if (tangent || this.leastSlope(along) >= 0) {
      if (startValue > 0 === endValue > 0) return true;
      const touchedEnd = Math.abs(startValue) < Math.abs(endValue) ? start : end;
      const root = tangent
        ? touchedEnd
        : bracketedRoot(surface, point, along, start, end, startValue, endValue);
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

  /** Where no line is cut the integrand stays a polynomial, so fewer nodes are exact. */
  private nodesFor(whole: boolean): Rule {
    return whole ? this.exact : this.curved;
  }

  private sweepInterval(start: number, end: number, wetEdges: number): void {
    const { along, lines } = this;
    if (this.dimension === 2) {
      lines.addRow(along, start, end, 1, this.nodesFor(wetEdges === BOTH_ENDS), wetEdges);
      return;
    }
    const { points, weights } = this.nodesFor(wetEdges === 0b1111);
    for (let node = 0; node < weights.length; node++) {
      this.probe.point[along] = start + (end - start) * points[node];
      this.sweepAcross((end - start) * weights[node], wetEdges);
    }
  }

  /** The traces on the bottom and the top never meet, so the signs alone give their order. */
  private sweepAcross(weight: number, wetEdges: number): void {
    const { probe, height, across, inside } = this;
    const { lower, upper, point } = probe;
    let wet = wetEdges & BOTH_ENDS;
    let start = lower[across];
    for (;;) {
      const changing = wet ^ (wetEdges >> 2);
      const side =
        changing === BOTH_ENDS ? +((wet === 0) === (this.rising === inside)) : changing >> 1;
      let end = upper[across];
      if (changing) {
        point[height] = side ? upper[height] : lower[height];
        point[across] = (start + end) / 2;
        probe.land(across, (wet >> side) & 1 ? -inside : inside);
        end = Math.max(start, point[across]);
      }
      if (wet !== 0 && end > start) {
        this.lines.addRow(across, start, end, weight, this.nodesFor(wet === BOTH_ENDS), wet);
      }
      if (!changing) return;
      wet ^= 1 << side;
      start = end;
    }
  }
}
