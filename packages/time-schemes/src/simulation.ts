import type {
  CutQuadrature,
  Equation,
  Expression,
  LinearSolver,
  Mesh,
  Shape,
  SpaceFamily,
  Stabilisation,
  TimeScheme,
  WeakForm,
} from '@slabwise/core';

import type { NewtonOptions } from '@slabwise/solvers';

export interface Report {
  /** Formulas to integrate over the domain at the end of each slab. They may use the names that `reportVariables` gives. */
  readonly integrals?: Readonly<Record<string, Expression>>;
  /** Points, which may move, at which to take the solution. */
  readonly probes?: Readonly<Record<string, readonly Expression[]>>;
  /** Which error norms to compute, if there is an exact solution. The default is all. */
  readonly errors?: readonly ('l2Final' | 'l2SpaceTime' | 'dg')[];
  /** The names of the boundaries to give the force on. */
  readonly forces?: readonly string[];
}

/** A problem whose methods are all values. */
export interface Simulation {
  readonly mesh: Mesh;
  /** The default is the whole mesh. */
  readonly domain?: Shape;
  readonly quadrature: CutQuadrature;
  readonly space: SpaceFamily;
  readonly equation: Equation;
  readonly stabilisation: Stabilisation;
  readonly solver: LinearSolver;
  /** Without it the problem is steady. `points` are the slab boundaries, ascending. */
  readonly time?: { readonly points: readonly number[]; readonly scheme: TimeScheme };
  /** For a nonlinear equation. */
  readonly newton?: NewtonOptions;
  readonly report?: Report;
}

export const wholeMesh: Shape = { names: [], moving: false, at: () => ({ localise: () => true }) };

export function weakFormOf({
  equation,
  mesh,
  space,
  time,
}: Pick<Simulation, 'equation' | 'mesh' | 'space' | 'time'>): WeakForm {
  return equation.form({
    dimension: mesh.dimension,
    order: space.order,
    continuous: space.continuous,
    steady: !time,
    eulerian: time?.scheme.eulerian,
    undamped: time?.scheme.undamped,
  });
}
