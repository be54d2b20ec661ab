import type { Rule } from '@slabwise/core';
import { gaussRule } from '../gauss.js';
import type { Height } from '../polytopes/prisms.js';

/** Says where to put the points on each line of a sweep. */
export interface Accuracy {
  /** The integrand's degree in each coordinate, and in all together. None if it is no polynomial. */
  readonly polynomial?: { readonly degrees: readonly number[]; readonly total: number };
  /** For lines along which the integrand is no polynomial. */
  readonly nodes: Rule;
  /** Every line over a base must be cut alike, so that the points form a lattice. */
  readonly lattice?: boolean;
}

export function curvedNodes(degree: number): Rule {
  return gaussRule(Math.floor(degree / 2) + 2);
}

export function exactNodes(degree: number): Rule {
  return gaussRule(Math.floor(degree / 2) + 1);
}

export function nodesAlong({ polynomial, nodes }: Accuracy, axis: number): Rule {
  return polynomial ? exactNodes(Math.min(polynomial.degrees[axis], polynomial.total)) : nodes;
}

export function forCurves({ nodes, lattice }: Accuracy): Accuracy {
  return { nodes, lattice };
}

/** What is needed once a coordinate is integrated between two heights, or is set to one. */
export function eliminate(accuracy: Accuracy, axis: number, heights: readonly Height[]): Accuracy {
  if (!accuracy.polynomial) return accuracy;
  const { degrees, total } = accuracy.polynomial;
  const integrations = heights.length - 1;
  const varies = (other: number): boolean => heights.some(({ slopes }) => slopes[other] !== 0);
  const rest = degrees
    .filter((_, other) => other !== axis)
    .map((degree, other) => degree + (varies(other) ? degrees[axis] + integrations : 0));
  return { polynomial: { degrees: rest, total: total + integrations }, nodes: accuracy.nodes };
}
