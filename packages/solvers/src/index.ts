export { estimateCondition } from './condition.js';
export { directSolver } from './direct/direct-solver.js';
export { solversPlugin } from './plugin.js';
export { smearsSolver } from './smears/smears-solver.js';
export type { SolverOptions } from './tolerance.js';
