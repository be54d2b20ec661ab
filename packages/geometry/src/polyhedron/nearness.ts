/** A direction along which no likely plane has all its points level. */
const SWEEP = [0.5377, 0.6211, 0.5702];

/** Finds vertices by their position along `SWEEP`. */
export class VertexSweep {
  readonly vertices: readonly number[];
  private readonly keys: readonly number[];

  constructor(
    private readonly points: Float64Array,
    vertices: readonly number[],
  ) {
    this.vertices = vertices.toSorted((a, b) => this.key(a) - this.key(b));
    this.keys = this.vertices.map((vertex) => this.key(vertex));
  }

  /** The vertices that may lie within `reach` of the segment between two. */
  near(a: number, b: number, reach: number): readonly number[] {
    const [from, to] = [this.key(a), this.key(b)];
    return this.vertices.slice(
      this.rank(Math.min(from, to) - reach),
      this.rank(Math.max(from, to) + reach),
    );
  }

  private key(vertex: number): number {
    const { points } = this;
    const at = 3 * vertex;
    return SWEEP[0] * points[at] + SWEEP[1] * points[at + 1] + SWEEP[2] * points[at + 2];
  }

  private rank(key: number): number {
    let [low, high] = [0, this.keys.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Where the point of the segment from a to b that is nearest to a vertex lies, from 0 to 1. */
export function shareAlong(points: Float64Array, a: number, b: number, vertex: number): number {
  let [along, square] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const step = points[3 * b + axis] - points[3 * a + axis];
    along += step * (points[3 * vertex + axis] - points[3 * a + axis]);
    square += step * step;
  }
  return along <= 0 ? 0 : Math.min(1, along / square);
}

/** The distance of a vertex from the segment from a to b. */
export function offset(points: Float64Array, a: number, b: number, vertex: number): number {
  const share = shareAlong(points, a, b, vertex);
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const start = points[3 * a + axis];
    square += (points[3 * vertex + axis] - start - share * (points[3 * b + axis] - start)) ** 2;
  }
  return Math.sqrt(square);
}
