// What assembly is built from. This entry point is not public: it may change in any release.
export { extend, noConstraints, stackConstraints } from '../constraints.js';
export { derivativesUpTo, physicalTabulators, type Tabulator } from '../derivatives.js';
export { addNodalValues, type DiscreteField, type Place } from '../discrete-field.js';
export { DisjointSets } from '../disjoint-sets.js';
export { lagrangeLine } from '../lagrange-line.js';
export { PieceIndex, type PieceTable } from '../piece-index.js';
