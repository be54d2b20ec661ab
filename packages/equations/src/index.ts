export type { BoundaryCondition, BoundaryData } from './boundary-conditions.js';
export { equationsPlugin } from './plugin.js';
export { transport, type TransportOptions } from './transport.js';
