export { navierStokes, stokes, type NavierStokesOptions } from './flow/flow.js';
export type { FlowCondition, FlowOptions } from './flow/fluid.js';
export { equationsPlugin } from './plugin.js';
export type { BoundaryCondition, BoundaryData } from './transport/boundary-terms.js';
export { transport, type TransportOptions } from './transport/transport.js';
export { twoPhase, type Pair, type TwoPhaseOptions } from './transport/two-phase.js';
