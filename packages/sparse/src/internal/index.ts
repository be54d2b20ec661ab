// For our own packages. None of this is a promise to users.
export { QuadratureArena } from '../quadrature-arena.js';
export { coarseSpace, type CoarseSpace, type Grid } from './coarse-space.js';
export { SolverArena, type NodeList } from './solver-arena.js';
export { SparseLu, type Blocks } from './sparse-lu.js';
export { StoredMatrix } from './stored-matrix.js';
export { Submatrix } from './submatrix.js';
export { AssemblyArena, type NodeGroups } from './assembly-arena.js';
export { MatrixSum } from './matrix-sum.js';
export { VectorSum } from './vector-sum.js';
export { sharedRowsOf } from './shared-rows.js';
export { extendFromRoots, growAggregates } from './spaces/aggregates.js';
export { joinNodes, matchDofs, placeNodes, type Transfer } from './spaces/nodes.js';
export { cellsWith, findHistory, findSureLinks, firstPieces, listPieces } from './spaces/pieces.js';
export {
  applyConstraints,
  combineVectors,
  gather,
  progression,
  sideBySide,
} from './spaces/vectors.js';
