export { compileBounds, type BoundsKernel, type Regularity } from './bounds/compile-bounds.js';
export { apply, constant, isZero, product, sum, variable, type Operand } from './build.js';
export { compile, compilePoint, type Kernel, type PointKernel } from './compile.js';
export { differentiate, differentiateWith } from './differentiate.js';
export { evaluate } from './evaluate.js';
export { createInterner } from './intern.js';
export type { Inputs } from './program.js';
export { createScope, formula, type Scope, type ScopeContext } from './scope.js';
export { nodesOf, substitute, transform, variablesOf } from './traverse.js';
