export { createDenseArena, type DenseArena } from './dense-arena.js';
export { multiply } from './multiply.js';
