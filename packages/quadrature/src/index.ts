export { gaussRule, lobattoPoints } from './gauss.js';
export { referenceRule } from './reference-rule.js';
export { heightFunctionQuadrature } from './height-function.js';
export { measureDomain, type DomainMeasures } from './measure-domain.js';
export { quadraturePlugin } from './plugin.js';
