import { lagrangeLine } from '@slabwise/fe-spaces/internal';
import { lobattoPoints } from '@slabwise/quadrature';

/** The values, or a derivative, of all basis polynomials at a point. */
export type TimeBasis = (x: number, derivative?: number) => number[];

/** Lagrange polynomials. They are exactly 0 and 1 at the nodes, so that unused levels drop out. */
export function lagrangeBasis(nodes: ArrayLike<number>): TimeBasis {
  const line = lagrangeLine(nodes);
  const list = Array.from(nodes);
  return (x, derivative = 0) => {
    if (derivative === 0 && list.includes(x)) return list.map((node) => (node === x ? 1 : 0));
    const values = new Float64Array(line.size);
    line.evaluate(x, derivative, values);
    return [...values];
  };
}

/** P_degree on [0, 1], with nodes at both ends where there are two or more. */
export function lobattoBasis(degree: number): TimeBasis {
  return lagrangeBasis(lobattoNodes(degree));
}

export function lobattoNodes(degree: number, start = 0, end = 1): number[] {
  return Array.from(
    degree === 0 ? [1] : lobattoPoints(degree + 1),
    (x) => start + x * (end - start),
  );
}

export function scaled(values: readonly number[], factor: number): number[] {
  return values.map((value) => value * factor);
}
