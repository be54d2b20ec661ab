import { inputError, type StabilisationInput } from '@slabwise/core';
import { aggregate, type Aggregates } from './aggregates.js';

export interface AggregationOptions {
  /** The paper's eta_0, in (0, 1]: the share of its cell that a root must always fill. The default is 1. */
  readonly threshold?: number;
}

/** Extrapolating over more links than this, per dimension, costs visible accuracy. */
const LONG_AGGREGATE = 3;

/** Checks the options, and gives the step that all stabilisations share: aggregating a slab and warning of long aggregates. */
export function aggregator({ threshold = 1 }: AggregationOptions = {}): (
  input: StabilisationInput,
) => Aggregates {
  if (!(threshold > 0 && threshold <= 1)) {
    throw inputError('the threshold must be above 0 and at most 1.', { path: ['threshold'] });
  }
  return ({ space, step, warn }) => {
    const aggregates = aggregate(space.active, threshold);
    if (aggregates.longest > LONG_AGGREGATE * space.element.dimension) {
      const cure = Number.isFinite(step)
        ? 'Use more slabs if the boundary moves fast, or more cells if the domain is thin.'
        : 'Use more cells where the domain is thin.';
      warn(
        'long-aggregates',
        `an aggregate reaches ${aggregates.longest} cells from its root, which costs accuracy. ${cure}`,
      );
    }
    return aggregates;
  };
}
