import type { Warn } from '../errors.js';
import type { Constraints, Space } from './space.js';

/** One field on one slab. */
export interface StabilisationInput {
  readonly space: Space;
  /** The length of the slab; Infinity for a steady problem. */
  readonly step: number;
  /**
   * The signed factor that the equation declares for a penalty that scales like
   * (grad u, grad v) on this piece. For transport it is mu + h^2/tau + |w| h + |c| h^2. For a pressure it is negative.
   */
  weight(piece: number): number;
  /** True if the space reaches past where the equation is integrated, to serve later steps. */
  readonly extended: boolean;
  readonly warn: Warn;
}

/** Adds scale * v[dofs[i]] * matrix[i * dofs.length + j] * u[dofs[j]]. A DOF may repeat. */
export interface Penalty {
  readonly dofs: Int32Array;
  readonly matrix: Float64Array;
  readonly scale: number;
}

export interface Stabilised {
  readonly constraints?: Constraints;
  readonly penalties?: readonly Penalty[];
  /** The root of each piece's aggregate, for pictures. */
  readonly pieceToRoot?: Int32Array;
  /** Figures worth reporting, such as `longestAggregate`. The result keeps the largest of each. */
  readonly statistics?: Readonly<Record<string, number>>;
}

/** Makes a space well conditioned however the boundary cuts its cells. It never sees time. */
export interface Stabilisation {
  /** True if it returns penalties. The estimate of a slab's memory then allows for the wider matrix. */
  readonly penalises?: boolean;
  stabilise(input: StabilisationInput): Stabilised;
}
