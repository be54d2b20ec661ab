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

/** Gives each form's tabulator. That is cheap, since on an unstructured mesh each cell has its own. */
export function physicalTabulators(element: Element, order: number): (form: CellForm) => Tabulator {
  const { dimension } = element;
  const derivatives = derivativesUpTo(dimension, order);
  const rowOf = (derivative: MultiIndex): number =>
    derivatives.map(String).indexOf(String(derivative));
  const raised = derivatives.map((derivative) =>
    derivative.map((count, axis) => rowOf(derivative.with(axis, count + 1))),
  );
  const rowCount = derivatives.length;
  let reference = new Float64Array(0);

  return ({ inverse }) => {
    const transform = chainRules(raised, inverse);
    return (points, out) => {
      const length = (points.length / dimension) * element.size;
      if (reference.length < rowCount * length) reference = new Float64Array(rowCount * length);
      element.tabulate(points, derivatives, reference);
      out.fill(0, 0, rowCount * length);
      for (let entry = 0; entry < transform.length; entry++) {
        if (transform[entry] === 0) continue;
        addScaled(
          out,
          Math.floor(entry / rowCount) * length,
          transform[entry],
          reference,
          (entry % rowCount) * length,
          length,
        );
      }
    };
  };
}

/** Row r gives physical derivative r in reference ones. `raised` gives the row after one more derivative along each axis. */
function chainRules(raised: readonly (readonly number[])[], inverse: Float64Array): number[] {
  const rowCount = raised.length;
  const dimension = raised[0].length;
  const transform = new Array<number>(rowCount * rowCount).fill(0);
  transform[0] = 1;
  for (let row = 0; row < rowCount && raised[row][0] >= 0; row++) {
    for (let along = 0; along < dimension; along++) {
      const target = raised[row][along] * rowCount;
      transform.fill(0, target, target + rowCount);
      for (let source = 0; source < rowCount; source++) {
        const factor = transform[row * rowCount + source];
        for (let axis = 0; factor !== 0 && axis < dimension; axis++) {
          transform[target + raised[source][axis]] += factor * inverse[axis * dimension + along];
        }
      }
    }
  }
  return transform;
}

function addScaled(
  out: Float64Array,
  target: number,
  factor: number,
  table: Float64Array,
  source: number,
  length: number,
): void {
  for (let k = 0; k < length; k++) out[target + k] += factor * table[source + k];
}
