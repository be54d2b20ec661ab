export { basisAt, dofPositions, dofsOf } from './basis.js';
export { extend, noConstraints, stackConstraints } from './constraints.js';
export { continuousSpace, type SpaceOptions } from './continuous-space.js';
export { derivativesUpTo, physicalTabulator, type Tabulator } from './derivatives.js';
export { addNodalValues, type DiscreteField, type Place } from './discrete-field.js';
export type { Instant } from './instant.js';
export { lagrangeLine, type LagrangeLine } from './lagrange-line.js';
export { spacesPlugin } from './plugin.js';
export { SlabMesh } from './slab-mesh.js';
