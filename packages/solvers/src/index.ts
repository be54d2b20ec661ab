export { autoSolver } from './auto-solver.js';
export { estimateCondition } from './condition.js';
export { directSolver } from './direct/direct-solver.js';
export { gmresSolver } from './iterative/gmres-solver.js';
export type { NewtonOptions } from './newton.js';
export { solversPlugin } from './plugin.js';
export { smearsSolver } from './smears/smears-solver.js';
export type { SolverOptions } from './tolerance.js';
