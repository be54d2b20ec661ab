import type { CellForm, Element } from '@slabwise/core';

type MultiIndex = readonly number[];

/** Every derivative up to an order, lower orders first: 1, d/dx, d/dy, d2/dx2, d2/dxdy, ... */
export function derivativesUpTo(dimension: number, order: number): MultiIndex[] {
  const ofOrder = (axes: number, total: number): number[][] =>
    axes === 1
      ? [[total]]
      : Array.from({ length: total + 1 }, (_, rest) =>
          ofOrder(axes - 1, rest).map((tail) => [total - rest, ...tail]),
        ).flat();
  return Array.from({ length: order + 1 }, (_, total) => ofOrder(dimension, total)).flat();
}

interface Term {
  readonly derivative: MultiIndex;
  readonly factor: number;
}

/** The derivative along each of some physical directions in turn, in reference derivatives. */
export function chainRule(
  form: CellForm,
  dimension: number,
  directions: readonly ArrayLike<number>[],
): Term[] {
  let terms: Term[] = [{ derivative: Array.from({ length: dimension }, () => 0), factor: 1 }];
  for (const direction of directions) {
    const next = new Map<string, Term>();
    for (let axis = 0; axis < dimension; axis++) {
      let slope = 0;
      for (let k = 0; k < dimension; k++)
        slope += form.inverse[axis * dimension + k] * direction[k];
      if (slope === 0) continue;
      for (const term of terms) {
        const derivative = term.derivative.with(axis, term.derivative[axis] + 1);
        const key = derivative.join();
        next.set(key, { derivative, factor: (next.get(key)?.factor ?? 0) + slope * term.factor });
      }
    }
    terms = [...next.values()];
  }
  return terms;
}

/** Writes `derivativesUpTo(order)` of the basis in physical coordinates, as [derivative][point][function]. */
export type Tabulator = (referencePoints: Float64Array, out: Float64Array) => void;

export function physicalTabulator(element: Element, form: CellForm, order: number): Tabulator {
  const { dimension } = element;
  const derivatives = derivativesUpTo(dimension, order);
  const keys = derivatives.map(String);
  const rows = derivatives.map((derivative) =>
    chainRule(form, dimension, axisDirections(derivative)).map((term) => ({
      source: keys.indexOf(String(term.derivative)),
      factor: term.factor,
    })),
  );
  const axisAligned = rows.every((row, index) => row.length === 1 && row[0].source === index);
  let reference = new Float64Array(0);

  return (points, out) => {
    const length = (points.length / dimension) * element.size;
    if (axisAligned) {
      element.tabulate(points, derivatives, out);
      for (let d = 1; d < rows.length; d++) scale(out, d * length, length, rows[d][0].factor);
      return;
    }
    if (reference.length < rows.length * length) reference = new Float64Array(rows.length * length);
    element.tabulate(points, derivatives, reference);
    out.fill(0, 0, rows.length * length);
    for (let d = 0; d < rows.length; d++) {
      for (const { source, factor } of rows[d]) {
        for (let k = 0; k < length; k++)
          out[d * length + k] += factor * reference[source * length + k];
      }
    }
  };
}

function axisDirections(derivative: MultiIndex): number[][] {
  return derivative.flatMap((count, axis) =>
    Array.from({ length: count }, () => derivative.map((_, k) => (k === axis ? 1 : 0))),
  );
}

function scale(values: Float64Array, start: number, length: number, factor: number): void {
  for (let k = start; k < start + length; k++) values[k] *= factor;
}
