import type { BoundaryRule, Rule } from '@slabwise/core';
import { gaussRule } from '../gauss.js';

type Arrays = Omit<BoundaryRule, 'names'>;

/**
 * Flat convex polygons with normals, and with speeds that are affine on each. A polygon is its
 * number of corners, its normal, and then x, y, z and a speed for each corner.
 */
export type Sheet = Float64Array;

const HEADER = 4;
const CORNER = 4;

/** Exact for polynomials of this total degree. Each polygon is a fan of quadrilaterals. */
function ruleOn(sheet: Sheet, degree: number): Arrays {
  // The bilinear map's Jacobian adds one to the degree.
  const nodes = gaussRule(Math.floor((degree + 1) / 2) + 1);
  let room = 0;
  for (let at = 0; at < sheet.length; at += HEADER + CORNER * (sheet[at] | 0)) {
    room += ((sheet[at] - 1) >> 1) * nodes.points.length ** 2;
  }
  const store = new Float64Array(8 * room);
  let count = 0;
  for (let at = 0; at < sheet.length;) {
    const end = at + HEADER + CORNER * (sheet[at] | 0);
    for (let second = at + HEADER + CORNER; second + CORNER < end; second += 2 * CORNER) {
      const last = Math.min(second + 2 * CORNER, end - CORNER);
      count = addQuad(sheet, at, second, last, nodes, store, count);
    }
    at = end;
  }
  return {
    points: store.subarray(0, 3 * count),
    normals: store.subarray(3 * room, 3 * room + 3 * count),
    weights: store.subarray(6 * room, 6 * room + count),
    speeds: store.subarray(7 * room, 7 * room + count),
  };
}

/**
 * Writes points after the first `count`, and gives the new count. The corners are the polygon's first,
 * `second`, the one after that, and `last`, which may be the same.
 */
function addQuad(
  sheet: Sheet,
  polygon: number,
  second: number,
  last: number,
  { points: nodes, weights }: Rule,
  store: Float64Array,
  count: number,
): number {
  const room = store.length >> 3;
  const first = polygon + HEADER;
  const third = second + CORNER;
  const origin = turnAt(sheet, polygon, first, second, last);
  const alongU = turnAt(sheet, polygon, second, third, first) - origin;
  const alongV = turnAt(sheet, polygon, last, first, third) - origin;
  const sense = 2 * origin + alongU + alongV > 0 ? 1 : -1;
  const nx = sheet[polygon + 1];
  const ny = sheet[polygon + 2];
  const nz = sheet[polygon + 3];
  for (let j = 0; j < nodes.length; j++) {
    const v = nodes[j];
    const x = blend(sheet, first, last, v);
    const y = blend(sheet, first + 1, last + 1, v);
    const z = blend(sheet, first + 2, last + 2, v);
    const speed = blend(sheet, first + 3, last + 3, v);
    const dx = blend(sheet, second, third, v) - x;
    const dy = blend(sheet, second + 1, third + 1, v) - y;
    const dz = blend(sheet, second + 2, third + 2, v) - z;
    const gain = blend(sheet, second + 3, third + 3, v) - speed;
    for (let i = 0; i < nodes.length; i++) {
      const u = nodes[i];
      const weight = sense * weights[i] * weights[j] * (origin + u * alongU + v * alongV);
      if (!(weight > 0)) continue;
      store[3 * count] = x + u * dx;
      store[3 * count + 1] = y + u * dy;
      store[3 * count + 2] = z + u * dz;
      store[3 * (room + count)] = nx;
      store[3 * (room + count) + 1] = ny;
      store[3 * (room + count) + 2] = nz;
      store[6 * room + count] = weight;
      store[7 * room + count++] = speed + u * gain;
    }
  }
  return count;
}

function blend(sheet: Sheet, from: number, to: number, share: number): number {
  return sheet[from] + share * (sheet[to] - sheet[from]);
}

/** The cross product of the edges from one corner to two others, along the polygon's normal. */
function turnAt(sheet: Sheet, polygon: number, corner: number, next: number, last: number): number {
  const ax = sheet[next] - sheet[corner];
  const ay = sheet[next + 1] - sheet[corner + 1];
  const az = sheet[next + 2] - sheet[corner + 2];
  const bx = sheet[last] - sheet[corner];
  const by = sheet[last + 1] - sheet[corner + 1];
  const bz = sheet[last + 2] - sheet[corner + 2];
  return (
    sheet[polygon + 1] * (ay * bz - az * by) +
    sheet[polygon + 2] * (az * bx - ax * bz) +
    sheet[polygon + 3] * (ax * by - ay * bx)
  );
}

export function addNormalIntegral(sheet: Sheet, out: Float64Array, start: number): void {
  for (let at = 0; at < sheet.length;) {
    const first = at + HEADER;
    const end = first + CORNER * (sheet[at] | 0);
    let twice = 0;
    for (let next = first + CORNER; next + CORNER < end; next += CORNER) {
      twice += turnAt(sheet, at, first, next, next + CORNER);
    }
    for (let axis = 0; axis < 3; axis++)
      out[start + axis] += (Math.abs(twice) / 2) * sheet[at + 1 + axis];
    at = end;
  }
}

/**
 * Gives rules that are built when they are read. Only the latest is kept, since the points on a
 * fine surface take many times the memory of its polygons.
 */
export function rulesOnDemand(): (sheet: Sheet, names: string[], degree: number) => BoundaryRule {
  let latest: { sheet: Sheet; arrays: Arrays } | undefined;
  return (sheet, names, degree) => {
    const read = (): Arrays => {
      if (latest?.sheet !== sheet) latest = { sheet, arrays: ruleOn(sheet, degree) };
      return latest.arrays;
    };
    return {
      names,
      get points() {
        return read().points;
      },
      get weights() {
        return read().weights;
      },
      get normals() {
        return read().normals;
      },
      get speeds() {
        return read().speeds;
      },
    };
  };
}
