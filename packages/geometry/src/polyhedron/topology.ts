import { numberDistinct } from './distinct.js';

/**
 * How triangles meet. Those with a repeated vertex are dropped, and copies are merged. Side
 * 3 * triangle + k runs from its corner k to the next.
 */
export class Topology {
  readonly count: number;
  /** Three vertices a triangle, in ascending order. */
  readonly corners: Int32Array;
  /** How often each triangle was listed. */
  readonly copies: Int32Array;
  /** How often it was listed in the sense of `corners`, less how often in the other. */
  readonly windings: Int32Array;
  readonly sideToEdge: Int32Array;
  /** The sides along one edge form a cycle. */
  readonly sideToNext: Int32Array;
  readonly edgeToSide: readonly number[];

  constructor(listed: ArrayLike<number>) {
    const { sorted, senses } = sortCorners(listed);
    const { tupleToId, idToFirst } = numberDistinct(sorted, 3);
    this.count = idToFirst.length;
    const corners = new Int32Array(3 * this.count);
    this.corners = corners.map((_, at) => sorted[3 * idToFirst[Math.floor(at / 3)] + (at % 3)]);
    this.copies = new Int32Array(this.count);
    this.windings = new Int32Array(this.count);
    tupleToId.forEach((triangle, index) => {
      this.copies[triangle]++;
      this.windings[triangle] += senses[index];
    });

    const ends = new Int32Array(6 * this.count);
    for (let side = 0; side < 3 * this.count; side++) {
      ends[2 * side] = Math.min(this.start(side), this.end(side));
      ends[2 * side + 1] = Math.max(this.start(side), this.end(side));
    }
    const edges = numberDistinct(ends, 2);
    this.sideToEdge = edges.tupleToId;
    this.edgeToSide = edges.idToFirst;
    const next = (this.sideToNext = new Int32Array(3 * this.count));
    this.sideToEdge.forEach((edge, side) => {
      const first = this.edgeToSide[edge];
      next[side] = next[first];
      next[first] = side;
    });
  }

  start(side: number): number {
    return this.corners[side];
  }

  end(side: number): number {
    return this.corners[side % 3 === 2 ? side - 2 : side + 1];
  }

  /** The sides that no other triangle shares. */
  loneSides(): number[] {
    return this.edgeToSide.filter((side) => this.sideToNext[side] === side);
  }

  sidesAlong(side: number): number[] {
    const sides = [side];
    for (let other = this.sideToNext[side]; other !== side; other = this.sideToNext[other]) {
      sides.push(other);
    }
    return sides;
  }
}

export function triangleOf(side: number): number {
  return Math.floor(side / 3);
}

/** 1 if a side runs from the lower vertex to the higher, and otherwise -1. */
export function directionOf(side: number): number {
  return side % 3 === 2 ? -1 : 1;
}

function sortCorners(listed: ArrayLike<number>): { sorted: Int32Array; senses: number[] } {
  const sorted = new Int32Array(listed.length);
  const senses: number[] = [];
  for (let at = 0; at < listed.length; at += 3) {
    const [a, b, c] = [listed[at], listed[at + 1], listed[at + 2]];
    if (a === b || b === c || c === a) continue;
    const to = 3 * senses.length;
    sorted[to] = Math.min(a, b, c);
    sorted[to + 2] = Math.max(a, b, c);
    sorted[to + 1] = a + b + c - sorted[to] - sorted[to + 2];
    senses.push(Math.sign((b - a) * (c - a) * (c - b)));
  }
  return { sorted: sorted.subarray(0, 3 * senses.length), senses };
}
