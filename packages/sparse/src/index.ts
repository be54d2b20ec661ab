export { createDenseArena, type DenseArena } from './dense-arena.js';
export { FrontalArena, type Front } from './frontal-arena.js';
export { locateBlocks } from './locate.js';
export { multiply } from './multiply.js';
export { createSparseMatrix, type NodeGroups } from './pattern.js';
