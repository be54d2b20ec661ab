// What threads and studies are built from. This entry point is not public: it may change in any release.
export type { Crew } from '../crew.js';
export { assist } from '../march.js';
export { weakFormOf, wholeMesh } from '../simulation.js';
export { slabMatrices, type SlabMatrices } from '../slab-matrices.js';
export { reportVariables } from '../report-variables.js';
