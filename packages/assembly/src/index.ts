export {
  add,
  divide,
  dot,
  inner,
  max,
  negate,
  norm,
  subtract,
  times,
  transpose,
  type Like,
  type Scalar,
  type Tensor,
  type Vector,
} from './form/algebra.js';
export { defineEquation, type FieldOptions, type FormContext } from './form/define-equation.js';
export { boundary, cells, faces, inPhase, integral, interfaces } from './form/measures.js';
export { nitsche, type NitscheOptions } from './form/nitsche.js';
export { jump, mean } from './form/sides.js';
