// Multilinear interpolation to the nodes from the vertices of a uniform grid that they need.
import { createRecord, createRecords, Integers, Numbers, Records } from '../lists';
import { createRows, Row } from './rows';

/** A node this near a grid plane, in cells, lies on it. */
const ON_PLANE = 1e-6;
/** Places in a cell are rounded to so many, so that nodes which lie alike get equal weights. */
const STEPS = <f64>(1 << 30);
/** Nodes merge if they round to the same of so many places per cell. */
const PLACES = 61.0;
/** Keeps vertices and midpoints away from where that rounding turns. */
const MERGING_OFFSET = 0.25;
const SPREAD: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/** Along one axis, the planes of a box around the nodes. */
@unmanaged
class Planes {
  origin: f64;
  perLength: f64;
  /** The numbers of the first plane and the last cell. */
  first: f64;
  last: f64;
  /** A vertex's key adds this for each plane. */
  stride: u64;
}

@unmanaged
export class Interpolation {
  /** The keys of a small box are their own slots in the table, and others are hashed. */
  multiplier: u64;
  shift: u64;
  table: Integers;
  /** The address of each vertex's key. */
  keys: usize;
  planes: Records<Planes>;
  dimension: i32;
  vertexCount: i32;
  rows: Records<Row>;

  /** Vertices are numbered in the order in which they first appear. */
  @inline vertexOf(key: u64): i32 {
    let slot = <i32>((key * this.multiplier) >> this.shift);
    let vertex = this.table[slot];
    while (vertex >= 0 && load<u64>(this.keys + 8 * vertex) !== key) {
      slot = (slot + 1) & (<i32>(u64.MAX_VALUE >> this.shift));
      vertex = this.table[slot];
    }
    if (vertex < 0) {
      vertex = this.vertexCount++;
      this.table[slot] = vertex;
      store<u64>(this.keys + 8 * vertex, key);
    }
    return vertex;
  }

  place(vertex: i32, position: Numbers): void {
    let key = load<u64>(this.keys + 8 * vertex);
    for (let axis = this.dimension - 1; axis >= 0; axis--) {
      const planes = this.planes[axis];
      const index = axis > 0 ? key / max(planes.stride, 1) : key;
      key -= index * planes.stride;
      position[axis] = planes.origin + (planes.first + <f64>index) / planes.perLength;
    }
  }
}

/**
 * `grid` holds the origin and then the spacing. With `merging` there is instead one function for
 * each set of coincident nodes: a discontinuous space's continuous part.
 */
export function interpolate(
  positions: Numbers,
  nodeCount: i32,
  dimension: i32,
  grid: Numbers,
  merging: bool,
): Interpolation {
  const result = createRecord<Interpolation>();
  result.dimension = dimension;
  result.planes = createRecords<Planes>(dimension);
  result.rows = createRows(nodeCount);
  const margin = merging ? MERGING_OFFSET : ON_PLANE;
  let keyCount = 1.0;
  for (let axis = 0, stride: u64 = 1; axis < dimension; axis++) {
    const planes = result.planes[axis];
    planes.origin = grid[axis];
    planes.perLength = (merging ? PLACES : 1) / grid[dimension + axis];
    enclose(planes, positions.from(axis), nodeCount, dimension, margin);
    planes.stride = stride;
    stride *= <u64>(planes.last - planes.first + 2);
    keyCount *= planes.last - planes.first + 2;
  }
  const mostEntries = merging ? nodeCount : nodeCount << dimension;
  const isSmall = keyCount <= 2 * <f64>mostEntries;
  const bits = 32 - clz(isSmall ? <i32>keyCount : 2 * mostEntries);
  result.shift = 64 - bits;
  result.multiplier = isSmall ? (<u64>1) << result.shift : SPREAD;
  result.table = Integers.filled(1 << bits, -1);
  result.keys = Numbers.create(min(mostEntries, 1 << bits)).address;
  weighCorners(result, positions, nodeCount, mostEntries, merging);
  return result;
}

function enclose(planes: Planes, coordinates: Numbers, count: i32, step: i32, margin: f64): void {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < count * step; k += step) {
    if (coordinates[k] < low) low = coordinates[k];
    if (coordinates[k] > high) high = coordinates[k];
  }
  planes.first = floor((low - planes.origin) * planes.perLength + margin);
  planes.last = floor((high - planes.origin) * planes.perLength + margin);
}

/** A node takes two vertices along each axis on which it lies between planes. */
function weighCorners(
  result: Interpolation,
  positions: Numbers,
  nodeCount: i32,
  mostEntries: i32,
  merging: bool,
): void {
  const dimension = result.dimension;
  const margin = merging ? MERGING_OFFSET : ON_PLANE;
  const keys = Numbers.create(1 << dimension).address;
  let columns = Integers.create(mostEntries);
  let weights = Numbers.create(mostEntries);
  for (let node = 0; node < nodeCount; node++, positions = positions.from(dimension)) {
    let count = 1;
    let corner: u64 = 0;
    weights[0] = 1;
    for (let axis = 0; axis < dimension; axis++) {
      const planes = result.planes[axis];
      const place = (positions[axis] - planes.origin) * planes.perLength;
      const cell = floor(place + margin);
      corner += <u64>(<i32>(cell - planes.first)) * planes.stride;
      if (merging || !(place - cell >= ON_PLANE)) continue;
      const fraction = nearest((place - cell) * STEPS) * (1 / STEPS);
      for (let k = 0; k < count; k++) {
        store<u64>(keys + 8 * (k + count), (k > 0 ? load<u64>(keys + 8 * k) : 0) + planes.stride);
        weights[k + count] = weights[k] * fraction;
        weights[k] *= 1 - fraction;
      }
      count *= 2;
    }
    for (let k = 0; k < count; k++) {
      columns[k] = result.vertexOf(k > 0 ? corner + load<u64>(keys + 8 * k) : corner);
    }
    const row = result.rows[node];
    row.length = count;
    row.columnsOffset = columns.offset;
    row.valuesOffset = weights.offset;
    columns = columns.from(count);
    weights = weights.from(count);
  }
}
