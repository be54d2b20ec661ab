import type {
  CutQuadrature,
  Equation,
  Formula,
  LinearSolver,
  Mesh,
  Shape,
  SpaceFamily,
  Stabilisation,
  TimeScheme,
} from '@slabwise/core';

/** A number, or a formula without variables. */
type Constant = number | string;
type Vector = readonly Formula[];
/** A plugin may add methods, and those have options of their own. */
type Open<Known> = Known & { readonly [option: string]: unknown };
/** A method as a value, by name, or by name with options. */
type Choice<Product, Options> = Product | string | Open<Partial<Options>>;

/** One kind of shape with its options, such as `{ ball: { center, radius } }`, or a value. */
export type ShapeInput = Shape | Open<{ readonly name?: string }>;

export interface BoundaryCondition {
  readonly on: string | readonly string[];
  readonly dirichlet?: Formula | Vector;
  readonly neumann?: Formula | Vector;
  readonly robin?: { readonly coefficient: Formula; readonly value?: Formula };
}

/** What a problem file holds. Formulas may also be functions, and methods may be values. */
export interface Problem {
  readonly version?: 1;
  readonly title?: string;
  /** Named formulas, which every other formula may use. */
  readonly let?: Readonly<Record<string, Formula>>;
  readonly mesh:
    | Mesh
    | Open<{
        readonly type?: string;
        /** A Gmsh file: its path, or its bytes. */
        readonly file?: string | Uint8Array;
        readonly min?: readonly Constant[];
        readonly max?: readonly Constant[];
        readonly cells?: readonly Constant[];
      }>;
  /** Without it the problem is steady. Give `end` and `slabs`, or `points`. */
  readonly time?: Open<{
    readonly start?: Constant;
    readonly end?: Constant;
    readonly slabs?: Constant;
    readonly points?: readonly Constant[];
    readonly scheme?: string | TimeScheme;
    readonly order?: number;
  }>;
  readonly space?: Choice<SpaceFamily, { family: string; order: number }>;
  /** It is clipped to the mesh. Without it the domain is the whole mesh. */
  readonly domain?: ShapeInput;
  readonly equation?: Choice<
    Equation,
    {
      type: string;
      diffusion: Formula | Vector;
      velocity: Vector;
      reaction: Formula | Vector;
      source: Formula | Vector;
      viscosity: Formula;
      henry: Vector;
      supg: boolean;
    }
  >;
  /** A known solution. It turns on the error norms, and supplies missing data. */
  readonly exact?: Formula | Vector | Readonly<Record<string, Formula | Vector>>;
  readonly initial?: Problem['exact'];
  /** Later entries win. Unlisted boundary has zero flux. */
  readonly boundary?: readonly BoundaryCondition[];
  readonly quadrature?: Choice<CutQuadrature, { method: string }>;
  readonly stabilisation?: Choice<Stabilisation, { method: string; threshold: Constant }>;
  readonly solver?: Choice<LinearSolver, { method: string; tolerance: Constant }>;
  /** For a nonlinear equation. */
  readonly newton?: { readonly tolerance?: Constant; readonly steps?: number };
  readonly report?: {
    /** Boundary names, for flow. */
    readonly forces?: string | readonly string[];
    readonly integrals?: Readonly<Record<string, Formula>>;
    readonly probes?: Readonly<Record<string, Vector>>;
    readonly errors?: readonly ('l2Final' | 'l2SpaceTime' | 'dg')[];
  };
}
