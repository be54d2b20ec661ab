export {
  computationError,
  defineEntry,
  definePlugin,
  inputError,
  isSlabwiseError,
  type Plugin,
  type RunResult,
  type Slab,
  type SlabwiseError,
} from '@slabwise/core';
export { defaultPlugins } from './default-plugins.js';
export { inspect, type InspectOptions, type Inspection } from './inspect.js';
export type { Problem } from './problem.js';
export { solve, type Run, type SolveOptions } from './solve.js';
export { condition, type ConditionNumbers, type ConditionOptions } from './studies/condition.js';
export {
  converge,
  type Convergence,
  type ConvergenceLevel,
  type ConvergeOptions,
} from './studies/converge.js';
