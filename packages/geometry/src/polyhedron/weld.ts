import { numberDistinct } from './distinct.js';
import { Topology, triangleOf } from './topology.js';

/**
 * Relative to the coordinates: the round-off of doubles, of floats, and of six printed digits. Each
 * is tried only on the rims that the one before has left open.
 */
const GAP_WIDTHS = [2 ** -44, 2 ** -21, 2 ** -16];
/** The search for vertices on open edges gives up after this many tests. */
const MOST_JUNCTION_TESTS = 2e7;

export interface Welded {
  /** x, y and z of each vertex. */
  readonly points: Float64Array;
  readonly topology: Topology;
}

/** Joins triangles at equal corners, then closes the gaps that round-off and T-junctions leave. */
export function weld(coordinates: Float64Array, scale: number): Welded {
  // Adding 0 turns -0 into 0, so that equal numbers have equal bits.
  const bits = new Int32Array(coordinates.map((value) => value + 0).buffer);
  const { tupleToId, idToFirst } = numberDistinct(bits, 6);
  const points = new Float64Array(3 * idToFirst.length).map(
    (_, at) => coordinates[3 * idToFirst[Math.floor(at / 3)] + (at % 3)],
  );
  let listed: Int32Array = tupleToId;
  let topology = new Topology(listed);
  for (const width of GAP_WIDTHS) {
    for (const mend of [mergeRimVertices, splitAtJunctions]) {
      if (topology.loneSides().length === 0) return { points, topology };
      const mended = mend(listed, { points, topology }, width * scale);
      if (mended) topology = new Topology((listed = mended));
    }
  }
  return { points, topology };
}

function rimVertices(topology: Topology): number[] {
  return [...new Set(topology.loneSides().flatMap((s) => [topology.start(s), topology.end(s)]))];
}

/** A direction along which no likely plane has all its points level. */
const SWEEP = [0.5377, 0.6211, 0.5702];

/** Finds vertices by their position along `SWEEP`. */
class VertexSweep {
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

function mergeRimVertices(
  listed: Int32Array,
  { points, topology }: Welded,
  reach: number,
): Int32Array | undefined {
  const sweep = new VertexSweep(points, rimVertices(topology));
  // A rim may also have to join a vertex that is closed already.
  const all = new VertexSweep(points, [...new Set(topology.corners)]);
  const vertexToKept = new Map<number, number>();
  const rim = new Set(sweep.vertices);
  for (const vertex of sweep.vertices) {
    if (vertexToKept.has(vertex)) continue;
    const near = all
      .near(vertex, vertex, reach)
      .filter(
        (other) => !vertexToKept.has(other) && offset(points, vertex, vertex, other) <= reach,
      );
    const kept = near.find((other) => !rim.has(other)) ?? vertex;
    for (const other of near) if (rim.has(other) && near.length > 1) vertexToKept.set(other, kept);
  }
  if (vertexToKept.size === 0) return undefined;
  return listed.map((vertex) => vertexToKept.get(vertex) ?? vertex);
}

/** Divides each triangle that has rim vertices along an open side into a fan. */
function splitAtJunctions(
  listed: Int32Array,
  { points, topology }: Welded,
  reach: number,
): Int32Array | undefined {
  const sweep = new VertexSweep(points, rimVertices(topology));
  const keyOf = (a: number, b: number): number => a * points.length + b;
  const edgeToStops = new Map<number, number[]>();
  let tests = 0;
  for (const side of topology.loneSides()) {
    const [a, b] = [topology.start(side), topology.end(side)];
    const own = topology.corners.subarray(3 * triangleOf(side), 3 * triangleOf(side) + 3);
    const near = sweep.near(a, b, reach);
    if ((tests += near.length) > MOST_JUNCTION_TESTS) return undefined;
    const stops = near
      .filter((vertex) => offset(points, a, b, vertex) <= reach && !own.includes(vertex))
      .toSorted((p, q) => shareAlong(points, a, b, p) - shareAlong(points, a, b, q));
    if (stops.length > 0) edgeToStops.set(keyOf(a, b), stops).set(keyOf(b, a), stops.toReversed());
  }
  if (edgeToStops.size === 0) return undefined;

  const divided: number[] = [];
  const add = (triangle: number[], depth: number): void => {
    const k = triangle.findIndex((a, at) => edgeToStops.has(keyOf(a, triangle[(at + 1) % 3])));
    if (k < 0 || depth === 3) return void divided.push(...triangle);
    const [a, b, apex] = [0, 1, 2].map((step) => triangle[(k + step) % 3]);
    const chain = [a, ...edgeToStops.get(keyOf(a, b))!, b];
    for (let at = 1; at < chain.length; at++) add([chain[at - 1], chain[at], apex], depth + 1);
  };
  for (let at = 0; at < listed.length; at += 3) add([...listed.subarray(at, at + 3)], 0);
  return Int32Array.from(divided);
}

/** Where the point of the segment from a to b that is nearest to a vertex lies, from 0 to 1. */
function shareAlong(points: Float64Array, a: number, b: number, vertex: number): number {
  let [along, square] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const step = points[3 * b + axis] - points[3 * a + axis];
    along += step * (points[3 * vertex + axis] - points[3 * a + axis]);
    square += step * step;
  }
  return along <= 0 ? 0 : Math.min(1, along / square);
}

/** The distance of a vertex from the segment from a to b. */
function offset(points: Float64Array, a: number, b: number, vertex: number): number {
  const share = shareAlong(points, a, b, vertex);
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const start = points[3 * a + axis];
    square += (points[3 * vertex + axis] - start - share * (points[3 * b + axis] - start)) ** 2;
  }
  return Math.sqrt(square);
}
