import type { Aggregates } from '@slabwise/aggregation';
import type { Stabilisation, StabilisationInput, Stabilised } from '@slabwise/core';
import { penaltyMaker } from '@slabwise/fe-spaces';
import { ghostPenalty, type GhostPenaltyOptions } from './ghost-penalty.js';
import { projectionErrors } from './projection-error.js';

/**
 * Penalises gamma h^-2 (u - Pu, v - Pv) on each aggregate, where P is the L2 projection onto one
 * polynomial. Leaving out the root would cost Nitsche's method its coercivity from p = 2 on. The
 * default gamma is 10.
 */
export function bulkGhostPenalty(options?: GhostPenaltyOptions): Stabilisation {
  return ghostPenalty(bulkPenalties, 10, options);
}

function bulkPenalties(
  input: StabilisationInput,
  { pieceToRoot }: Aggregates,
  gamma: number,
): Stabilised {
  const rootToPieces = new Map<number, number[]>();
  pieceToRoot.forEach((root, piece) => {
    if (root !== piece) rootToPieces.set(root, [...(rootToPieces.get(root) ?? [root]), piece]);
  });
  const penalty = penaltyMaker(input, gamma, projectionErrors(input.space));
  return { penalties: Array.from(rootToPieces.values(), penalty) };
}
