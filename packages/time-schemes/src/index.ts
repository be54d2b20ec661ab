export { bdf } from './bdf.js';
export { cg } from './cg.js';
export { dg } from './dg.js';
export type { Crew } from './crew.js';
export { assist, march, type March, type MarchOptions, type MarchState } from './march.js';
export { timeSchemesPlugin } from './plugin.js';
export type { SchemeOptions } from './scheme-options.js';
export { wholeMesh, type Report, type Simulation } from './simulation.js';
export { slabMatrices, type SlabMatrices } from './slab-matrices.js';
