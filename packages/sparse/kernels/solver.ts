// The linear solvers' module. Unlike that of index.ts, it imports an allocator.
export { consecutiveBlocks, createGraph } from './graph';
export { createFactors, factorise } from './lu/multifrontal';
export { countFill, planFactors } from './lu/plan';
export { solveFactored } from './lu/solve';
export { createWorkspace } from './lu/workspace';
export { coarseSpace } from './multigrid/coarse-space';
export { invertDense } from './multigrid/dense-lu';
export { galerkinProduct } from './multigrid/galerkin';
export {
  combine,
  contractBlocks,
  contraction,
  distribute,
  subtractProduct,
} from './multigrid/instants';
export { gatherNodes, listNodes, markColumns, markNodes } from './multigrid/node-lists';
export { factorPatches, relaxPatches } from './multigrid/patches';
export {
  addScaled,
  dot,
  gatherResiduals,
  multiplyRows,
  relaxNodes,
  scale,
  scatterAdd,
} from './multigrid/relax';
export { createRowStore, isRelaxable, storedRows, storeRows } from './multigrid/row-store';
export { blocksOfPart, diagonalScales, graphOf, submatrix } from './multigrid/submatrix';
export { applyTransfer } from './multigrid/transfer';
export { skewness } from './multigrid/rows';
export { createRoughRows } from './multigrid/rough-rows';
export { relaxRoughly } from './multigrid/rough-sweep';
export { equilibrate } from './lu/scaling';
