import type { Element } from '@slabwise/core';
import { lobattoPoints } from '@slabwise/quadrature';
import { lagrangeLine } from './lagrange-line.js';

/** Q_p with its nodes at the Gauss-Lobatto points, numbered with the first axis fastest. */
export function cubeElement(dimension: number, order: number): Element {
  const width = order + 1;
  const size = width ** dimension;
  const abscissae = lobattoPoints(width);
  const line = lagrangeLine(abscissae);
  const indexAlong = (node: number, axis: number): number =>
    Math.floor(node / width ** axis) % width;
  const allNodes = Int32Array.from({ length: size }, (_, node) => node);

  // [axis][derivative][polynomial], with one row of zeros for all derivatives above the order.
  const axisStride = (width + 1) * width;
  const factors = new Float64Array(dimension * axisStride);
  const multiply = dimension === 3 ? multiplyThree : multiplyTwo;

  return {
    cellShape: 'cube',
    dimension,
    order,
    size,
    nodes: Float64Array.from(
      { length: size * dimension },
      (_, k) => abscissae[indexAlong(Math.floor(k / dimension), k % dimension)],
    ),
    faceNodes: Array.from({ length: 2 * dimension }, (_, face) =>
      allNodes.filter((node) => indexAlong(node, face >> 1) === (face & 1) * order),
    ),
    tabulate(points, derivatives, out): void {
      const count = points.length / dimension;
      const highest = Math.min(order, highestEntry(derivatives));
      for (let point = 0; point < count; point++) {
        for (let axis = 0; axis < dimension; axis++) {
          const x = points[point * dimension + axis];
          for (let k = 0; k <= highest; k++)
            line.evaluate(x, k, factors, axis * axisStride + k * width);
        }
        for (let d = 0; d < derivatives.length; d++) {
          multiply(factors, derivatives[d], width, out, (d * count + point) * size);
        }
      }
    },
  };
}

function highestEntry(derivatives: readonly (readonly number[])[]): number {
  let highest = 0;
  for (const derivative of derivatives) for (const k of derivative) highest = Math.max(highest, k);
  return highest;
}

function rowStart(axis: number, derivative: readonly number[], width: number): number {
  return (axis * (width + 1) + Math.min(derivative[axis], width)) * width;
}

function multiplyTwo(
  factors: Float64Array,
  derivative: readonly number[],
  width: number,
  out: Float64Array,
  at: number,
): void {
  const x = rowStart(0, derivative, width);
  const y = rowStart(1, derivative, width);
  for (let j = 0; j < width; j++) {
    const outer = factors[y + j];
    for (let i = 0; i < width; i++) out[at++] = outer * factors[x + i];
  }
}

function multiplyThree(
  factors: Float64Array,
  derivative: readonly number[],
  width: number,
  out: Float64Array,
  at: number,
): void {
  const x = rowStart(0, derivative, width);
  const y = rowStart(1, derivative, width);
  const z = rowStart(2, derivative, width);
  for (let k = 0; k < width; k++) {
    for (let j = 0; j < width; j++) {
      const outer = factors[z + k] * factors[y + j];
      for (let i = 0; i < width; i++) out[at++] = outer * factors[x + i];
    }
  }
}
