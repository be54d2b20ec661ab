/**
 * A spatial function, as a sum over the slab's unknown functions U_0, U_1, ... and over past
 * levels. `past[0]` weighs the solution at the slab's start, `past[1]` the one a slab earlier.
 */
export interface Combination {
  readonly unknowns: readonly number[];
  readonly past?: readonly number[];
}

/**
 * One use of the equation's spatial residual R(t, u, du/dt; v), on the domain at `time`.
 * Equation i of the slab is: the sum over stages of test[i] * R(time, value, rate; v) = 0.
 */
export interface Stage {
  readonly time: number;
  readonly test: readonly number[];
  readonly value: Combination;
  readonly rate: Combination;
  /** Keeps only the terms that hold du/dt, as the jump between two slabs needs. */
  readonly rateOnly?: boolean;
}

export interface SlabPlan {
  /** A stabilisation keeps the unknowns well posed at these stages' times. */
  readonly stages: readonly Stage[];
  /** Further instants at which the unknowns must cover the domain: those of steps that use them. */
  readonly reach?: readonly number[];
  /** If each unknown function is the solution at some instant, those instants. They give iterative solvers a first guess. */
  readonly nodes?: readonly number[];
  /** The solution at an instant of the slab. At its end, it may not use the past. */
  solution(time: number): Combination;
}

export interface TimeScheme {
  /** The polynomial degree in time, which sets the accuracy of integrals over a slab. */
  readonly order: number;
  /** How many past levels a plan may use. Level 0 of the run is the initial value. */
  readonly memory: number;
  /** True if a step is taken on the domain at its end alone, as if the boundary stood still. */
  readonly eulerian?: boolean;
  /** True if it carries stiff modes on undamped, and with them the errors of a pressure. */
  readonly undamped?: boolean;
  /** Plans the slab from `times[index]` to `times[index + 1]`. */
  plan(times: readonly number[], index: number): SlabPlan;
}
