// What the march is built from. This entry point is not public: it may change in any release.
export { Assembler, type SlabAssembly } from '../assembler.js';
export { ofError, squaredNorm } from '../error-norms.js';
export { fieldComponents } from '../form/define-equation.js';
export { Functionals } from '../functional.js';
export { Layout } from '../layout.js';
export { PenaltyWeights } from '../penalty-weights.js';
export { drawPicture } from '../picture.js';
export type { PlacedStage } from '../slab-terms.js';
export { locate, PointValues } from '../point-values.js';
export {
  combinePast,
  combineStates,
  INITIAL_STATE,
  isZeroState,
  ZERO_STATE,
  type State,
} from '../state.js';
export { Unknowns } from '../unknowns.js';
export { totalCouplings } from '../couplings.js';
export { guessSolution } from '../guess.js';
export { statesOf, type SlabFunctions } from '../slab-functions.js';
export { volumeOf } from '../functional.js';
export { checkForm } from '../form/check-form.js';
