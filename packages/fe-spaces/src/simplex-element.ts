import type { Element } from '@slabwise/core';
import { derivativesUpTo } from './derivatives.js';
import { lagrangeLine } from './lagrange-line.js';

/** One term of the product rule: a factor, and how often each barycentric factor is differentiated. */
interface LeibnizTerm {
  readonly factor: number;
  readonly counts: readonly number[];
}

/**
 * P_p with equispaced nodes. The function of the node with barycentric coordinates a / p is the
 * product over the vertices of the polynomial in lambda_i that is 1 at a_i / p and 0 at the steps below.
 */
export function simplexElement(dimension: number, order: number): Element {
  const width = order + 1;
  const vertices = dimension + 1;
  const nodeSteps = derivativesUpTo(dimension, order).map((steps) => [
    order - steps.reduce((a, b) => a + b),
    ...steps,
  ]);
  const size = nodeSteps.length;
  const steps = Int32Array.from(nodeSteps.flat());
  const lines = Array.from({ length: width }, (_, step) =>
    lagrangeLine(Array.from({ length: step + 1 }, (__, k) => k / order)),
  );
  const derivativeToTerms = new WeakMap<readonly number[], LeibnizTerm[]>();
  // [vertex][derivative][step]
  const factors = new Float64Array(vertices * width * width);
  const line = new Float64Array(width);

  const loadFactors = (vertex: number, lambda: number, highest: number): void => {
    for (let k = 0; k <= highest; k++) {
      for (let step = 0; step < width; step++) {
        lines[step].evaluate(lambda, k, line);
        factors[(vertex * width + k) * width + step] = line[step];
      }
    }
  };

  const addTerm = ({ factor, counts }: LeibnizTerm, out: Float64Array, at: number): void => {
    for (let node = 0; node < size; node++) {
      let value = factor;
      for (let vertex = 0; vertex < vertices; vertex++) {
        value *=
          factors[(vertex * width + counts[vertex]) * width + steps[node * vertices + vertex]];
      }
      out[at + node] += value;
    }
  };

  return {
    cellShape: 'simplex',
    dimension,
    order,
    size,
    nodes: Float64Array.from(
      nodeSteps.flatMap((node) => node.slice(1).map((step) => step / order)),
    ),
    faceNodes: Array.from({ length: vertices }, (_, face) => {
      const rank = (node: number): number =>
        nodeSteps[node].toSpliced(face, 1).reduce((a, step) => a * width + step);
      return Int32Array.from(nodeSteps.keys())
        .filter((node) => nodeSteps[node][face] === 0)
        .toSorted((a, b) => rank(a) - rank(b));
    }),
    tabulate(points, derivatives, out): void {
      const count = points.length / dimension;
      let highest = 0;
      const rows = derivatives.map((derivative) => {
        if (!derivativeToTerms.has(derivative))
          derivativeToTerms.set(derivative, leibnizTerms(derivative, order));
        highest = Math.min(
          order,
          Math.max(
            highest,
            derivative.reduce((a, b) => a + b),
          ),
        );
        return derivativeToTerms.get(derivative)!;
      });
      out.fill(0, 0, rows.length * count * size);
      for (let point = 0; point < count; point++) {
        let first = 1;
        for (let axis = 0; axis < dimension; axis++) {
          loadFactors(axis + 1, points[point * dimension + axis], highest);
          first -= points[point * dimension + axis];
        }
        loadFactors(0, first, highest);
        for (let d = 0; d < rows.length; d++)
          for (const term of rows[d]) addTerm(term, out, (d * count + point) * size);
      }
    },
  };
}

/** d/dx_k is d/dlambda_(k+1) - d/dlambda_0. */
function leibnizTerms(derivative: readonly number[], order: number): LeibnizTerm[] {
  if (derivative.reduce((a, b) => a + b) > order) return [];
  let terms: LeibnizTerm[] = [{ factor: 1, counts: [0] }];
  for (const total of derivative) {
    terms = terms.flatMap(({ factor, counts: [first, ...others] }) => {
      let binomial = 1;
      return Array.from({ length: total + 1 }, (_, k) => {
        if (k > 0) binomial *= (k - 1 - total) / k;
        return { factor: factor * binomial, counts: [first + k, ...others, total - k] };
      });
    });
  }
  return terms;
}
