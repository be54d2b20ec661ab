export { createDenseArena, type DenseArena } from './dense-arena.js';
export { multiply } from './multiply.js';
export { QuadratureArena } from './quadrature-arena.js';
export type { NodeGroups } from './pattern.js';
export { MatrixSum } from './matrix-sum.js';
export { TensorArena } from './tensor-arena.js';
