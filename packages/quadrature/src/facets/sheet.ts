import type { BoundaryRule, Point } from '@slabwise/core';
import { gaussRule } from '../gauss.js';

type Arrays = Omit<BoundaryRule, 'names'>;

/** Four corners, each with x, y, z and a speed, and then the normal. */
const QUAD = 19;

/** Flat quadrilaterals with normals, and with speeds that are affine on each. A side may collapse. */
export class Sheet {
  private readonly quads: number[] = [];

  /** `corners` has x, y, z and a speed for each vertex of a convex polygon. */
  add(corners: readonly number[], normal: Point): void {
    const { quads } = this;
    for (let at = 4; at + 4 < corners.length; at += 8) {
      const last = Math.min(at + 8, corners.length - 4);
      for (const from of [0, at, at + 4, last]) {
        quads.push(corners[from], corners[from + 1], corners[from + 2], corners[from + 3]);
      }
      quads.push(normal[0], normal[1], normal[2]);
    }
  }

  /** Exact for polynomials of this total degree. */
  rule(degree: number): Arrays {
    const { quads } = this;
    // The bilinear map's Jacobian adds one to the degree.
    const { points: nodes, weights: shares } = gaussRule(Math.floor((degree + 1) / 2) + 1);
    const room = (quads.length / QUAD) * nodes.length ** 2;
    const store = new Float64Array(8 * room);
    const normalsAt = 3 * room;
    const weightsAt = 6 * room;
    const speedsAt = 7 * room;
    let count = 0;
    for (let at = 0; at < quads.length; at += QUAD) {
      const origin = turnAt(quads, at, 0, 4, 12);
      const alongU = turnAt(quads, at, 4, 8, 0) - origin;
      const alongV = turnAt(quads, at, 12, 0, 8) - origin;
      const sense = Math.sign(2 * origin + alongU + alongV);
      for (let j = 0; j < nodes.length; j++) {
        for (let i = 0; i < nodes.length; i++) {
          const u = nodes[i];
          const v = nodes[j];
          const weight = sense * shares[i] * shares[j] * (origin + u * alongU + v * alongV);
          if (!(weight > 0)) continue;
          for (let axis = 0; axis < 3; axis++) {
            store[3 * count + axis] = blend(quads, at + axis, u, v);
            store[normalsAt + 3 * count + axis] = quads[at + 16 + axis];
          }
          store[weightsAt + count] = weight;
          store[speedsAt + count++] = blend(quads, at + 3, u, v);
        }
      }
    }
    return {
      points: store.subarray(0, 3 * count),
      normals: store.subarray(normalsAt, normalsAt + 3 * count),
      weights: store.subarray(weightsAt, weightsAt + count),
      speeds: store.subarray(speedsAt, speedsAt + count),
    };
  }
}

function blend(quads: readonly number[], at: number, u: number, v: number): number {
  const near = quads[at] + u * (quads[at + 4] - quads[at]);
  const far = quads[at + 12] + u * (quads[at + 8] - quads[at + 12]);
  return near + v * (far - near);
}

/** The cross product of the edges from one corner to two others, along the normal. */
function turnAt(
  q: readonly number[],
  at: number,
  corner: number,
  next: number,
  last: number,
): number {
  let turn = 0;
  for (let axis = 0; axis < 3; axis++) {
    const j = at + ((axis + 1) % 3);
    const k = at + ((axis + 2) % 3);
    const forward = (q[j + next] - q[j + corner]) * (q[k + last] - q[k + corner]);
    const backward = (q[k + next] - q[k + corner]) * (q[j + last] - q[j + corner]);
    turn += q[at + 16 + axis] * (forward - backward);
  }
  return turn;
}

/**
 * Gives rules that are built when they are read. Only the latest is kept, since the points on a
 * fine surface take many times the memory of its polygons.
 */
export function rulesOnDemand(): (sheet: Sheet, names: string[], degree: number) => BoundaryRule {
  let latest: { sheet: Sheet; arrays: Arrays } | undefined;
  return (sheet, names, degree) => {
    const read = (): Arrays => {
      if (latest?.sheet !== sheet) latest = { sheet, arrays: sheet.rule(degree) };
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
