export { createDenseArena, type DenseArena } from './dense-arena.js';
export { FrontalArena, type Front } from './frontal-arena.js';
export { locateBlocks } from './locate.js';
export type { NodeList } from './multigrid/kernel-heap.js';
export { MultigridArena } from './multigrid/multigrid-arena.js';
export type { StoredMatrix, Transfer } from './multigrid/row-store.js';
export { multiply } from './multiply.js';
export { createSparseMatrix, type NodeGroups } from './pattern.js';
