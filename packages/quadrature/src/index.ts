export { gaussRule, lobattoPoints } from './gauss.js';
export { referenceRule } from './reference-rule.js';
export { cellRule, faceRule } from './cell-rules.js';
export { faceNormal } from './cell/cell-geometry.js';
export { heightFunctionQuadrature } from './height-function.js';
export { measureDomain, type DomainMeasures } from './measure-domain.js';
export { quadraturePlugin } from './plugin.js';
