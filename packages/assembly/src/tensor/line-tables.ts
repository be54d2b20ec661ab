import type { Element } from '@slabwise/core';
import { lagrangeLine } from '@slabwise/fe-spaces/internal';

/** The nodes along an axis, if the element is Q_p with its nodes in a grid, first axis fastest. */
export function abscissaeOf({
  cellShape,
  dimension,
  order,
  size,
  nodes,
}: Element): number[] | undefined {
  const width = order + 1;
  if (cellShape !== 'cube' || size !== width ** dimension || order < 1) return undefined;
  const abscissae = Array.from({ length: width }, (_, i) => nodes[i * dimension]);
  const inGrid = nodes.every(
    (x, k) => x === abscissae[Math.floor(k / dimension / width ** (k % dimension)) % width],
  );
  return inGrid ? abscissae : undefined;
}

/** A derivative of each of an element's functions along one axis, at a point of [0, 1]. */
export function lineFunctions(element: Element, derivative: number): (x: number) => number[] {
  const line = lagrangeLine(abscissaeOf(element)!);
  return (x) => {
    const values = new Float64Array(line.size);
    line.evaluate(x, derivative, values);
    return [...values];
  };
}

/**
 * The Chebyshev series on [0, 1] of some polynomials of degree below `width`, as [term][polynomial].
 * The terms are orthogonal on the zeros of the next one, so the sums are exact.
 */
export function chebyshevSeries(polynomials: (x: number) => number[], width: number): number[] {
  const angles = Array.from({ length: width }, (_, k) => (Math.PI * (k + 0.5)) / width);
  const samples = angles.map((angle) => polynomials((1 + Math.cos(angle)) / 2));
  return angles.flatMap((_, term) =>
    samples[0].map(
      (__, i) =>
        (samples.reduce((sum, values, k) => sum + values[i] * Math.cos(term * angles[k]), 0) *
          (term ? 2 : 1)) /
        width,
    ),
  );
}
