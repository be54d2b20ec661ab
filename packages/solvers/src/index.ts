export { directSolver, type DirectSolverOptions } from './direct/direct-solver.js';
export { solversPlugin } from './plugin.js';
