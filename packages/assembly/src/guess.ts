import { addNodalValues, type DiscreteField } from '@slabwise/fe-spaces';
import type { Layout } from './layout.js';
import type { State } from './state.js';
import type { Unknowns } from './unknowns.js';

/** Free values near to those of some states of earlier slabs, one state for each unknown function. */
export function guessSolution(
  layout: Layout,
  unknowns: Unknowns,
  states: readonly State[],
): Float64Array {
  const { freeToDof } = unknowns.constraints;
  const guess = new Float64Array(freeToDof.length * states.length);
  const pieces = piecesWithFreeDofs(unknowns);
  const slotsToValues = new Map<readonly DiscreteField[], Float64Array>();
  states.forEach(({ terms }, block) => {
    for (const { weight, slots } of terms) {
      const values = slotsToValues.get(slots) ?? nodalValues(layout, unknowns, pieces, slots);
      slotsToValues.set(slots, values);
      addFreeValues(guess, block, weight, values, freeToDof);
    }
  });
  return guess;
}

function addFreeValues(
  guess: Float64Array,
  block: number,
  weight: number,
  values: Float64Array,
  freeToDof: Int32Array,
): void {
  const blockSize = (guess.length / freeToDof.length) | 0;
  for (let free = 0, at = block; free < freeToDof.length; free++, at += blockSize)
    guess[at] += weight * values[freeToDof[free]];
}

/** Enough pieces to hold every free DOF. Whole ones are preferred, as the slab before had them too. */
function piecesWithFreeDofs({ slabMesh, constraints, groups }: Unknowns): number[] {
  const isWanted = new Uint8Array(constraints.starts.length);
  for (const dof of constraints.freeToDof) isWanted[dof] = 1;
  const pieces: number[] = [];
  for (const whole of [true, false]) {
    for (let piece = 0; piece < slabMesh.pieceCount; piece++) {
      if (whole !== (slabMesh.pieceToFraction[piece] === 1)) continue;
      let wanted = 0;
      for (let k = groups.starts[piece]; k < groups.starts[piece + 1]; k++) {
        wanted += isWanted[groups.nodes[k]];
        isWanted[groups.nodes[k]] = 0;
      }
      if (wanted > 0) pieces.push(piece);
    }
  }
  return pieces;
}

function nodalValues(
  layout: Layout,
  { slabMesh, constraints, groups }: Unknowns,
  pieces: readonly number[],
  slots: readonly DiscreteField[],
): Float64Array {
  const values = new Float64Array(constraints.starts.length - 1);
  const local = new Float64Array(layout.size);
  const place = { instant: slabMesh.instants[0], cell: 0, part: 0 };
  // Backwards, so that whole pieces have the last word.
  for (let k = pieces.length - 1; k >= 0; k--) {
    place.cell = slabMesh.pieceToCell[pieces[k]];
    // A cell that has several pieces is left to the solver.
    if (slots[0].active.splitCells.has(place.cell)) continue;
    for (const { index, offset } of layout.slots)
      addNodalValues(slots[index], place, 1, local, offset, 1);
    for (let i = 0, at = groups.starts[pieces[k]]; i < local.length; i++) {
      values[groups.nodes[at + i]] = local[i];
      local[i] = 0;
    }
  }
  return values;
}
