import type { z } from 'zod';
import type { CutQuadrature } from './contracts/cut.js';
import type { Equation } from './contracts/equation.js';
import type { Expression } from './contracts/expression.js';
import type { Mesh } from './contracts/mesh.js';
import type { OutputFormat } from './contracts/output.js';
import type { Shape } from './contracts/shape.js';
import type { LinearSolver } from './contracts/solver.js';
import type { SpaceFamily } from './contracts/space.js';
import type { Stabilisation } from './contracts/stabilisation.js';
import type { TimeScheme } from './contracts/time-scheme.js';

/** What a formula may depend on, beside the problem's `let` names. */
export type FormulaScope = 'time' | 'space-time' | 'solution';

/** Gives the contents of a file that a problem names, or throws an input error. */
export type FileReader = (path: string) => Uint8Array;

/** Builds the schema of an entry's options. It is passed in, so a plugin need not import zod. */
export interface OptionKit {
  readonly z: typeof z;
  /** A number, or a formula that has no variable. */
  number(): z.ZodType<number>;
  /** The scope defaults to `space-time`. `solution` adds `u`, and a list adds those names. */
  formula(scope?: FormulaScope | readonly string[]): z.ZodType<Expression>;
  /** One formula per dimension. */
  vector(scope?: FormulaScope): z.ZodType<Expression[]>;
  shape(): z.ZodType<Shape>;
  /** A file's contents. A problem gives a path relative to its own file, or else the bytes. */
  file(): z.ZodType<Uint8Array>;
  /** One boundary name or a list, checked against the names of the mesh and the domain. */
  boundaryNames(): z.ZodType<string[]>;
}

/** A method that a problem can choose by name. */
export interface Entry<Product, Options = unknown> {
  /** One line, for help. */
  readonly summary: string;
  /** An option that chooses this entry where no method is named, as `file` does for a mesh. */
  readonly impliedBy?: string;
  /** Without it the entry takes no options. */
  options?(kit: OptionKit): z.ZodType<Options>;
  /** The path of an error thrown here is relative to the options. */
  create(options: Options): Product;
}

/** What each kind of entry creates. */
export interface Products {
  shapes: Shape;
  meshes: Mesh;
  quadratures: CutQuadrature;
  spaces: SpaceFamily;
  stabilisations: Stabilisation;
  timeSchemes: TimeScheme;
  /** Its options are the keys under `equation`, and the top-level `exact`, `initial`, `boundary`. */
  equations: Equation;
  solvers: LinearSolver;
  writers: OutputFormat;
}

export type Kind = keyof Products;

export type Plugin = { readonly name: string } & {
  readonly [K in Kind]?: Readonly<Record<string, Entry<Products[K]>>>;
};

export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}

/** Infers the type of `create`'s argument from the schema. */
export function defineEntry<Product, Options>(
  entry: Entry<Product, Options>,
): Entry<Product, Options> {
  return entry;
}
