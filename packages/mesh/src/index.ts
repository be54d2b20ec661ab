export { cartesianMesh } from './cartesian-mesh.js';
export { cellCentre, toPhysical, toReference } from './cell-maps.js';
export type { GridOptions } from './lattice.js';
export { meshPlugin } from './plugin.js';
export { simplexGrid } from './simplex-grid.js';
export { simplexMesh, type SimplexMeshOptions } from './unstructured/simplex-mesh.js';
