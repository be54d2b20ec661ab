import type { BoundaryRule, Rule } from '@slabwise/core';
import { gaussRule } from '../gauss.js';

type Arrays = Omit<BoundaryRule, 'names'>;

/** Four corners, each with x, y, z and a speed, and then the normal. A side may collapse. */
const QUAD = 19;

/**
 * Flat convex polygons with normals, and with speeds that are affine on each. A polygon is its
 * number of corners, its normal, and then x, y, z and a speed for each corner.
 */
export type Sheet = Float64Array;

const HEADER = 4;
const CORNER = 4;

const quad = /* @__PURE__ */ new Float64Array(QUAD);

/** Exact for polynomials of this total degree. Each polygon is a fan of quadrilaterals. */
function ruleOn(sheet: Sheet, degree: number): Arrays {
  // The bilinear map's Jacobian adds one to the degree.
  const nodes = gaussRule(Math.floor((degree + 1) / 2) + 1);
  let room = 0;
  for (let at = 0; at < sheet.length; at += HEADER + CORNER * sheet[at]) {
    room += ((sheet[at] - 1) >> 1) * nodes.points.length ** 2;
  }
  const store = new Float64Array(8 * room);
  let count = 0;
  for (let at = 0; at < sheet.length;) {
    const first = at + HEADER;
    for (let axis = 0; axis < 3; axis++) quad[16 + axis] = sheet[at + 1 + axis];
    at = first + CORNER * (sheet[at] | 0);
    for (let second = first + CORNER; second + CORNER < at; second += 2 * CORNER) {
      const last = Math.min(second + 2 * CORNER, at - CORNER);
      for (let k = 0; k < CORNER; k++) {
        quad[k] = sheet[first + k];
        quad[4 + k] = sheet[second + k];
        quad[8 + k] = sheet[second + CORNER + k];
        quad[12 + k] = sheet[last + k];
      }
      count = addQuad(nodes, store, count);
    }
  }
  return {
    points: store.subarray(0, 3 * count),
    normals: store.subarray(3 * room, 3 * room + 3 * count),
    weights: store.subarray(6 * room, 6 * room + count),
    speeds: store.subarray(7 * room, 7 * room + count),
  };
}

/** Writes the points of `quad` after the first `count`, and gives the new count. */
function addQuad({ points: nodes, weights }: Rule, store: Float64Array, count: number): number {
  const room = store.length >> 3;
  const origin = turnAt(0, 4, 12);
  const alongU = turnAt(4, 8, 0) - origin;
  const alongV = turnAt(12, 0, 8) - origin;
  const sense = Math.sign(2 * origin + alongU + alongV);
  for (let j = 0; j < nodes.length; j++) {
    for (let i = 0; i < nodes.length; i++) {
      const u = nodes[i];
      const v = nodes[j];
      const weight = sense * weights[i] * weights[j] * (origin + u * alongU + v * alongV);
      if (!(weight > 0)) continue;
      for (let axis = 0; axis < 3; axis++) {
        store[3 * count + axis] = blend(axis, u, v);
        store[3 * (room + count) + axis] = quad[16 + axis];
      }
      store[6 * room + count] = weight;
      store[7 * room + count++] = blend(3, u, v);
    }
  }
  return count;
}

function blend(at: number, u: number, v: number): number {
  const near = quad[at] + u * (quad[at + 4] - quad[at]);
  const far = quad[at + 12] + u * (quad[at + 8] - quad[at + 12]);
  return near + v * (far - near);
}

/** The cross product of the edges from one corner to two others, along the normal. */
function turnAt(corner: number, next: number, last: number): number {
  const ax = quad[next] - quad[corner];
  const ay = quad[next + 1] - quad[corner + 1];
  const az = quad[next + 2] - quad[corner + 2];
  const bx = quad[last] - quad[corner];
  const by = quad[last + 1] - quad[corner + 1];
  const bz = quad[last + 2] - quad[corner + 2];
  return (
    quad[16] * (ay * bz - az * by) + quad[17] * (az * bx - ax * bz) + quad[18] * (ax * by - ay * bx)
  );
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
