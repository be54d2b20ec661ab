export { bdf } from './bdf.js';
export { cg } from './cg.js';
export { dg } from './dg.js';
export { march, type March, type MarchOptions, type MarchState } from './march.js';
export { timeSchemesPlugin } from './plugin.js';

export type { SchemeOptions } from './scheme-options.js';
export type { Report, Simulation } from './simulation.js';
