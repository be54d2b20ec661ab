import type { Point } from '@slabwise/core';

/** Rays run along (1, SLANT_Y, SLANT_Z), a direction in which no likely face or edge lies. */
export const SLANT_Y = 0.0318309886183791;
export const SLANT_Z = 0.0271828182845905;
/** Per triangle. Long thin ones would fill a fine grid, so it is made coarser until they fit. */
const MOST_ENTRIES = 8;

/** Squares across the rays, each with the triangles whose shadow may fall on it. */
export class ShadowGrid {
  /** Square k has `triangles` from `starts[k]` to `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly triangles: Int32Array;
  /** Squares along each of the two axes. */
  private side: number;
  /** The least and the most of all shadows, along one axis and then the other. */
  private readonly range = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity);

  /** `coordinates` has nine numbers a triangle. Shadows grow by `slack`. */
  constructor(
    private readonly coordinates: Float64Array,
    listed: Int32Array,
    slack: number,
  ) {
    const shadows = this.shadowsOf(listed, slack);
    const spans = new Int32Array(shadows.length);
    this.side = Math.ceil(Math.sqrt(listed.length / 2));
    while (this.writeSpans(shadows, spans) > MOST_ENTRIES * listed.length) {
      this.side = Math.floor(0.7 * this.side);
    }
    const starts = (this.starts = new Int32Array(this.side ** 2 + 1));
    this.visit(spans, (square) => starts[square]++);
    for (let square = 1; square < starts.length; square++) starts[square] += starts[square - 1];
    const triangles = (this.triangles = new Int32Array(starts[starts.length - 1]));
    this.visit(spans, (square, index) => (triangles[--starts[square]] = listed[index]));
  }

  /** The square that the ray from a point passes through, or the nearest. */
  squareOf(point: Point): number {
    const column = this.indexOf(this.shadow(point, 0, 0), 0);
    return column + this.side * this.indexOf(this.shadow(point, 0, 1), 1);
  }

  /** It is measured from the first corner, which keeps its digits far from the origin. */
  private shadow(points: Point, at: number, axis: number): number {
    const { coordinates } = this;
    const across = points[at + 1 + axis] - coordinates[1 + axis];
    return across - (axis === 0 ? SLANT_Y : SLANT_Z) * (points[at] - coordinates[0]);
  }

  private indexOf(position: number, axis: number): number {
    const { range, side } = this;
    const share = (position - range[2 * axis]) / (range[2 * axis + 1] - range[2 * axis]);
    return Math.max(0, Math.min(side - 1, share * side)) | 0;
  }

  /** Four numbers each, laid out like `range`, which they widen. */
  private shadowsOf(listed: Int32Array, slack: number): Float64Array {
    const { coordinates, range } = this;
    const shadows = new Float64Array(4 * listed.length);
    for (let at = 0; at < shadows.length; at += 2) {
      const axis = (at >> 1) & 1;
      const first = 9 * listed[at >> 2];
      const a = this.shadow(coordinates, first, axis);
      const b = this.shadow(coordinates, first + 3, axis);
      const c = this.shadow(coordinates, first + 6, axis);
      shadows[at] = Math.min(a, b, c) - slack;
      shadows[at + 1] = Math.max(a, b, c) + slack;
      range[2 * axis] = Math.min(range[2 * axis], shadows[at]);
      range[2 * axis + 1] = Math.max(range[2 * axis + 1], shadows[at + 1]);
    }
    return shadows;
  }

  /** Writes the first and last column and row of each shadow, and gives how many squares they cover. */
  private writeSpans(shadows: Float64Array, spans: Int32Array): number {
    let total = 0;
    for (let at = 0; at < spans.length; at += 4) {
      for (let k = 0; k < 4; k++) spans[at + k] = this.indexOf(shadows[at + k], k >> 1);
      total += (spans[at + 1] - spans[at] + 1) * (spans[at + 3] - spans[at + 2] + 1);
    }
    return total;
  }

  private visit(spans: Int32Array, action: (square: number, index: number) => void): void {
    for (let at = 0; at < spans.length; at += 4) {
      for (let row = spans[at + 2]; row <= spans[at + 3]; row++) {
        for (let column = spans[at]; column <= spans[at + 1]; column++) {
          action(column + this.side * row, at >> 2);
        }
      }
    }
  }
}
