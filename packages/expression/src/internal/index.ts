// What shapes and assembly are built from. This entry point is not public: it may change in any release.
export { compileBounds, type BoundsKernel, type Regularity } from '../bounds/compile-bounds.js';
export { differentiateWith } from '../differentiate.js';
export { createInterner } from '../intern.js';
export { nodesOf, transform } from '../traverse.js';
export { compileSimd, type SimdKernel } from '../simd/compile-simd.js';
