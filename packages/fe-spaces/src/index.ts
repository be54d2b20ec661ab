export { basisAt, dofPositions, dofsOf } from './basis.js';
export { continuousSpace, discontinuousSpace, type SpaceOptions } from './families.js';
export type { Instant } from './instant.js';
export { spacesPlugin } from './plugin.js';
export { SlabMesh } from './slab-mesh.js';
export { cellRule, faceNormal, faceRule } from '@slabwise/quadrature';
export { penaltyMaker, type Mismatch } from './penalties.js';
