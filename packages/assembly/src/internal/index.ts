// What the march is built from. This entry point is not public: it may change in any release.
export { Assembler, type SlabAssembly } from '../assembler.js';
export { totalCouplings } from '../couplings.js';
export { ofError, squaredNorm } from '../error-norms.js';
export { FieldValues } from '../field-values.js';
export { FloatingField, type Pool } from '../floating-field.js';
export { checkForm, hasTwoPhases } from '../form/check-form.js';
export { fieldComponents } from '../form/define-equation.js';
export { phaseOf } from '../form/measures.js';
export { Functionals } from '../functional.js';
export { findCouples } from '../groups.js';
export { guessSolution } from '../guess.js';
export { Layout } from '../layout.js';
export { PenaltyWeights } from '../penalty-weights.js';
export { instantOf, type Phases } from '../phases.js';
export { drawDomain, drawPicture } from '../picture.js';
export { volumeOf } from '../places.js';
export { statesOf, type SlabFunctions } from '../slab-functions.js';
export type { StageState } from '../slab-terms.js';
export {
  collapse,
  combinePast,
  combineStates,
  INITIAL_STATE,
  isZeroState,
  type State,
} from '../state.js';
export { Unknowns, type PhaseSpaces } from '../unknowns.js';
