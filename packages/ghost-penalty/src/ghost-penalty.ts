import { aggregator, type Aggregates, type AggregationOptions } from '@slabwise/aggregation';
import {
  inputError,
  type Space,
  type Stabilisation,
  type StabilisationInput,
  type Stabilised,
} from '@slabwise/core';

export interface GhostPenaltyOptions extends AggregationOptions {
  /** The strength of the penalty. */
  readonly gamma?: number;
}

export type PenaltyRule = (
  input: StabilisationInput,
  aggregates: Aggregates,
  gamma: number,
) => Stabilised;

/** What the ghost penalties share: their options, and that every cut piece must be linked to a root. */
export function ghostPenalty(
  rule: PenaltyRule,
  defaultGamma: number,
  options: GhostPenaltyOptions = {},
): Stabilisation {
  const { gamma = defaultGamma } = options;
  if (!(gamma > 0 && gamma < Infinity))
    throw inputError('gamma must be a positive number.', { path: ['gamma'] });
  const aggregate = aggregator(options);
  return {
    penalises: true,
    stabilise(input) {
      const aggregates = aggregate(input);
      return {
        ...rule(input, aggregates, gamma),
        pieceToRoot: aggregates.pieceToRoot,
        statistics: { longestAggregate: aggregates.longest },
      };
    },
  };
}

/** h */
export function sizeOf({ active }: Space, piece: number): number {
  return active.mesh.form(active.pieceToCell[piece]).size;
}
