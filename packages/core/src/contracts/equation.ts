import type { Path } from '../errors.js';
import type { Expression } from './expression.js';

/** Where an integral is taken. */
export type Measure =
  | { readonly kind: 'cells' }
  /** The faces between cells, within the domain. Each is taken once, from one of its two sides. */
  | { readonly kind: 'faces' }
  /** The boundary that has a name in `on` and none in `except`. */
  | {
      readonly kind: 'boundary';
      readonly on: readonly string[];
      readonly except: readonly string[];
    };

export interface Integral {
  readonly measure: Measure;
  readonly integrand: Expression;
}

export interface Field {
  readonly name: string;
  readonly components: number;
  readonly order: number;
  /** The factor for a ghost penalty: see `StabilisationInput.weight`. */
  readonly weight: Expression;
  /** One formula per component. */
  readonly initial?: readonly Expression[];
  readonly exact?: readonly Expression[];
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
}

/** What an equation may know of its discretisation. */
export interface EquationSetting {
  readonly dimension: number;
  readonly order: number;
  readonly continuous: boolean;
  readonly steady: boolean;
  /** See `TimeScheme.eulerian`. */
  readonly eulerian?: boolean;
}

export interface Equation {
  form(setting: EquationSetting): WeakForm;
}
