export { gaussRule, lobattoPoints } from './gauss.js';
export { referenceRule } from './reference-rule.js';
