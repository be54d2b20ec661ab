import type { Constraints, Space } from '@slabwise/core';
import { extendFromRoots } from '@slabwise/sparse/internal';
import type { Aggregates } from './aggregates.js';
import { hierarchicalModes, nodalModes } from './modes.js';

/**
 * From this order, the free values on extrapolated roots are coefficients of hierarchical modes.
 * The space is the same. But each nodal function holds the highest power, so their extensions are
 * huge and cancel only to round-off, whereas a smooth function has little of the huge modes.
 */
const LEAST_MODAL_ORDER = 4;

/**
 * The paper's extension operator. The DOFs of roots are free. Any other takes the value at its node
 * of the polynomial of a root: the nearest among those of its pieces.
 */
export function extension(space: Space, aggregates: Aggregates): Constraints {
  const modal = space.element.order >= LEAST_MODAL_ORDER;
  const modes = (modal ? hierarchicalModes : nodalModes)(space.element);
  return extendFromRoots(space, aggregates.pieceToRoot, modal, modes);
}
