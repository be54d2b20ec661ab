// For @slabwise/solvers. None of this is a promise to users.
export { coarseSpace, type CoarseSpace, type Grid } from './coarse-space.js';
export { SolverArena, type NodeList } from './solver-arena.js';
export { SparseLu, type Blocks } from './sparse-lu.js';
export { StoredMatrix } from './stored-matrix.js';
export { Submatrix } from './submatrix.js';
