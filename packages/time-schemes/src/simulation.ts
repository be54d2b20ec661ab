import type {
  CutQuadrature,
  Equation,
  ErrorNorms,
  Expression,
  LinearSolver,
  Mesh,
  Shape,
  SpaceFamily,
  Stabilisation,
  TimeScheme,
} from '@slabwise/core';

export interface Report {
  /** Formulas to integrate over the domain at the end of each slab. They may use scalar fields by name. */
  readonly integrals?: Readonly<Record<string, Expression>>;
  /** Points, which may move, at which to take the solution. */
  readonly probes?: Readonly<Record<string, readonly Expression[]>>;
  /** Which error norms to compute, if there is an exact solution. The default is all. */
  readonly errors?: readonly (keyof ErrorNorms)[];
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
  readonly report?: Report;
}

export const wholeMesh: Shape = { names: [], moving: false, at: () => ({ localise: () => true }) };
