import { numberDistinct } from './distinct.js';
import { offset, shareAlong, VertexSweep } from './nearness.js';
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
  const size = Math.min(scale, typicalSize(points));
  for (const width of GAP_WIDTHS) {
    for (const mend of [mergeRimVertices, dropNeedles, splitAtJunctions]) {
      if (topology.loneSides().length === 0) return { points, topology };
      const mended = mend(listed, { points, topology }, width * size);
      if (mended) topology = new Topology((listed = mended));
    }
  }
  return { points, topology };
}

/** Unlike the largest coordinate, it is not thrown by a corrupt one. */
function typicalSize(points: Float64Array): number {
  const sizes = new Float64Array(points.length / 3).map((_, vertex) =>
    Math.hypot(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]),
  );
  return 2 * sizes.toSorted()[sizes.length >> 1];
}

function rimVertices(topology: Topology): number[] {
  return [...new Set(topology.loneSides().flatMap((s) => [topology.start(s), topology.end(s)]))];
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

/** Removes the triangles without area that have a corner on a rim. */
function dropNeedles(
  listed: Int32Array,
  { points, topology }: Welded,
  reach: number,
): Int32Array | undefined {
  const rim = new Set(rimVertices(topology));
  const kept: number[] = [];
  for (let at = 0; at < listed.length; at += 3) {
    const [a, b, c] = listed.subarray(at, at + 3);
    const onRim = rim.has(a) || rim.has(b) || rim.has(c);
    const width = (): number =>
      Math.min(offset(points, a, b, c), offset(points, b, c, a), offset(points, c, a, b));
    if (!onRim || width() > reach) kept.push(a, b, c);
  }
  return kept.length < listed.length ? Int32Array.from(kept) : undefined;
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
