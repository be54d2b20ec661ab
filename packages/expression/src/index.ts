export { apply, constant, isZero, product, sum, variable, type Operand } from './build.js';
export { compile, compilePoint, type Kernel, type PointKernel } from './compile.js';
export { differentiate } from './differentiate.js';
export { evaluate } from './evaluate.js';
export type { Inputs } from './program.js';
export { createScope, formula, type Scope, type ScopeContext } from './scope.js';
export { substitute, variablesOf } from './traverse.js';
