export { createDenseArena, type DenseArena } from './dense-arena.js';
export { locateBlocks } from './locate.js';
export { multiply } from './multiply.js';
export { createSparseMatrix, type NodeGroups } from './pattern.js';
