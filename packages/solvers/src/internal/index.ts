// For our own packages. None of this is a promise to users.
export { newton } from '../newton.js';
export { diagonalSize } from '../iterative/residual-scales.js';
export { GOLDEN_RATIO } from '../vectors.js';
