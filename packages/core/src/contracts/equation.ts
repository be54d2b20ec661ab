import type { Path } from '../errors.js';
import type { Expression } from './expression.js';

/** `inside` is the domain, and the default. `outside` is the rest of the mesh. */
export type Phase = 'inside' | 'outside';

/** Where an integral is taken. */
export type Measure =
  | { readonly kind: 'cells'; readonly phase?: Phase }
  /** The faces between cells, within a phase. Each is taken once, from one of its two sides. */
  | { readonly kind: 'faces'; readonly phase?: Phase }
  /** The boundary that has a name in `on` and none in `except`. With two phases, only walls are boundary. */
  | {
      readonly kind: 'boundary';
      readonly phase?: Phase;
      readonly on: readonly string[];
      readonly except: readonly string[];
    }
  /** Where the two phases meet. The normal points from the inside to the outside. */
  | { readonly kind: 'interface' };

export interface Integral {
  readonly measure: Measure;
  readonly integrand: Expression;
}

export interface Field {
  /** Fields of different phases may share a name. Results then show them as one. */
  readonly name: string;
  readonly phase?: Phase;
  readonly components: number;
  readonly order: number;
  /** The factor for a ghost penalty: see `StabilisationInput.weight`. */
  readonly weight: Expression;
  /** One formula per component. */
  readonly initial?: readonly Expression[];
  readonly exact?: readonly Expression[];
  /** The key of its final L2 error in a result, unless it is the first field. The default is its name. */
  readonly errorName?: string;
  /**
   * Present if only these boundaries fix the level of a scalar field. In a part of the domain that
   * has none of them, the field is given the mean of `exact`, or zero.
   */
  readonly anchors?: readonly Measure[];
}

/** Something that the data must satisfy wherever the equation is integrated. */
export interface Requirement {
  readonly measure: Measure;
  /** Nonzero where all is well. */
  readonly holds: Expression;
  readonly severity: 'error' | 'warning';
  /** The cause and the cure. The place and time are added. */
  readonly message: string;
  readonly path?: Path;
}

export interface WeakForm {
  readonly fields: readonly Field[];
  /** These integrals, each linear in the test functions, sum to zero. */
  readonly residual: readonly Integral[];
  /** The square of the spatial norm within the DG norm. Here the fields stand for their errors. */
  readonly energy?: readonly Integral[];
  readonly requirements?: readonly Requirement[];
  /** For each axis, integrals that sum to the force on the boundary. `report.forces` needs them. */
  readonly force?: readonly (readonly Integral[])[];
}

/** What an equation may know of its discretisation. */
export interface EquationSetting {
  readonly dimension: number;
  readonly order: number;
  readonly continuous: boolean;
  readonly steady: boolean;
  /** See `TimeScheme` for these two. */
  readonly eulerian?: boolean;
  readonly undamped?: boolean;
}

export interface Equation {
  form(setting: EquationSetting): WeakForm;
}
