export {
  CellStatus,
  type BoundaryRule,
  type Contact,
  type Cut,
  type CutQuadrature,
  type Part,
  type Rule,
} from './contracts/cut.js';
export type {
  Equation,
  EquationSetting,
  Field,
  Integral,
  Measure,
  Phase,
  Requirement,
  WeakForm,
} from './contracts/equation.js';
export type { Expression, Formula, Operator, PointFunction } from './contracts/expression.js';
export type { CellForm, CellShape, Mesh } from './contracts/mesh.js';
export type {
  ErrorNorms,
  OutputFolder,
  OutputFormat,
  Picture,
  Probe,
  Layers,
  RunInfo,
  RunResult,
  Slab,
  Step,
  Writer,
} from './contracts/output.js';
export type { Point, Region, Shape, Solid, Surface } from './contracts/shape.js';
export type {
  LinearSolution,
  LinearSolver,
  LinearSystem,
  MultigridHints,
  PreparedSolver,
  SeparatedSystem,
  SparseMatrix,
  SystemSize,
} from './contracts/solver.js';
export type {
  ActiveMesh,
  Constraints,
  Element,
  Links,
  Space,
  SpaceFamily,
} from './contracts/space.js';
export type {
  Penalty,
  Stabilisation,
  StabilisationInput,
  Stabilised,
} from './contracts/stabilisation.js';
export type { Combination, SlabPlan, Stage, TimeScheme } from './contracts/time-scheme.js';
export {
  computationError,
  inputError,
  isSlabwiseError,
  type ErrorDetails,
  type ErrorKind,
  type Path,
  type SlabwiseError,
  type Warn,
} from './errors.js';
export {
  defineEntry,
  definePlugin,
  type Entry,
  type FileReader,
  type FormulaScope,
  type Kind,
  type OptionKit,
  type Plugin,
  type Products,
} from './plugin.js';
export { createRegistry, type Registry } from './registry.js';
export { formatNumber, formatPath, formatPoint, unknownName } from './wording.js';
