import {
  computationError,
  formatPoint,
  type LinearSystem,
  type SlabwiseError,
} from '@slabwise/core';

/** A node's position if it is known, and words for it. */
export function placeOf(
  { matrix, positions }: LinearSystem,
  node: number,
): { point: number[] | undefined; words: string } {
  const dimension = (positions?.length ?? 0) / matrix.nodeCount;
  if (!positions || dimension < 1) return { point: undefined, words: `at node ${node}` };
  const point = Array.from(positions.subarray(node * dimension, (node + 1) * dimension));
  return { point, words: `near ${formatPoint(point)}` };
}

export function singularError(system: LinearSystem, node: number, evidence = ''): SlabwiseError {
  const { point, words } = placeOf(system, node);
  return computationError(
    `the linear system is singular ${words}${evidence}. Most likely this part of the domain has ` +
      'no Dirichlet data, and nothing else fixes the level of the solution: give it a Dirichlet condition, ' +
      'or for transport a Robin condition or a reaction. If the stabilisation is none, choose another.',
    { code: 'singular', point },
  );
}

export function notFiniteError(system: LinearSystem, part: string, node: number): SlabwiseError {
  const { point, words } = placeOf(system, node);
  return computationError(
    `the linear system's ${part} is not finite ${words}. Check the coefficients and the data ` +
      'there for a division by zero or an overflow.',
    { code: 'not-finite', point },
  );
}
