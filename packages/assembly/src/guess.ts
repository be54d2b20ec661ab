import { compile } from '@slabwise/expression';
import { dofPositions } from '@slabwise/fe-spaces';
import { addNodalValues, extend, type DiscreteField } from '@slabwise/fe-spaces/internal';
import { COORDINATES } from './form/symbols.js';
import { placeOf } from './places.js';
import type { State } from './state.js';
import type { Unknowns } from './unknowns.js';

/** Free values near to those of some states of earlier slabs, one state for each unknown function. */
export function guessSolution(unknowns: Unknowns, states: readonly State[]): Float64Array {
  const guess = new Float64Array(unknowns.constraints.freeToDof.length * states.length);
  const slotsToValues = new Map<readonly DiscreteField[] | undefined, Float64Array>();
  const add = (block: number, weight: number, slots?: readonly DiscreteField[]): void => {
    if (!slotsToValues.has(slots))
      slotsToValues.set(
        slots,
        freeValues(unknowns, slots ? nodalValues(unknowns, slots) : initialValues(unknowns)),
      );
    addStrided(guess, block, states.length, weight, slotsToValues.get(slots)!);
  };
  states.forEach(({ terms, initialWeight }, block) => {
    for (const { weight, slots } of terms) add(block, weight, slots);
    if (initialWeight !== 0) add(block, initialWeight);
  });
  return guess;
}

function addStrided(
  out: Float64Array,
  first: number,
  stride: number,
  weight: number,
  values: Float64Array,
): void {
  for (let k = 0, at = first; k < values.length; k++, at += stride) out[at] += weight * values[k];
}

/** Modes are triangular in the nodes, so each correction settles one more degree of them. */
function freeValues({ constraints, phases }: Unknowns, nodal: Float64Array): Float64Array {
  const { freeToDof, modal } = constraints;
  const { mesh, degree } = phases[0].layout;
  const free = new Float64Array(freeToDof.length);
  for (let k = 0; k < free.length; k++) free[k] = nodal[freeToDof[k]];
  for (let round = 0; modal && round < (mesh.dimension * degree) / 2; round++) {
    const values = extend(constraints, free);
    for (let k = 0; k < free.length; k++) free[k] += nodal[freeToDof[k]] - values[freeToDof[k]];
  }
  return free;
}

function nodalValues(unknowns: Unknowns, fields: readonly DiscreteField[]): Float64Array {
  const values = new Float64Array(unknowns.constraints.starts.length - 1);
  for (const { layout, slabMesh } of unknowns.phases) {
    for (const { stateIndex, element } of layout.slots) {
      const field = fields[stateIndex];
      const { pieceToDofs } = unknowns.slotToSpace[stateIndex];
      const own = values.subarray(unknowns.slotToFirstDof[stateIndex]);
      const { size } = element;
      const local = new Float64Array(size);
      const isKnown = new Uint8Array(unknowns.slotToSpace[stateIndex].dofCount);
      const place = { instant: slabMesh.instants[0], cell: 0, part: 0 };
      // Whole pieces go first, as the slab before had them too.
      for (const whole of field.values.length > 0 ? [true, false] : []) {
        for (let piece = 0; piece < slabMesh.pieceCount; piece++) {
          if (whole !== (slabMesh.pieceToFraction[piece] === 1)) continue;
          place.cell = slabMesh.pieceToCell[piece];
          const isSplit = !whole && field.active.splitCells.has(place.cell);
          addNodalValues(field, isSplit ? placeOf(slabMesh, piece) : place, 1, local, 0, 1);
          for (let i = 0; i < size; i++) {
            const dof = pieceToDofs[piece * size + i];
            if (!isKnown[dof]) own[dof] = local[i];
            isKnown[dof] = 1;
            local[i] = 0;
          }
        }
      }
    }
  }
  return values;
}

/** A formula need not be finite beyond the domain. There it takes its mean at the other nodes. */
function initialValues(unknowns: Unknowns): Float64Array {
  const values = new Float64Array(unknowns.constraints.starts.length - 1);
  for (const { stateIndex, initial, element } of unknowns.phases.flatMap(
    ({ layout }) => layout.slots,
  )) {
    const space = unknowns.slotToSpace[stateIndex];
    const positions = dofPositions(space);
    const own = new Float64Array(space.dofCount);
    const axes = COORDINATES.slice(0, element.dimension);
    const coordinates = axes.map((_, axis) =>
      own.map((__, dof) => positions[dof * axes.length + axis]),
    );
    compile([initial], { varying: axes, uniform: [] })(own.length, coordinates, own, [own]);
    const finite = own.filter(Number.isFinite);
    const mean = finite.reduce((total, value) => total + value / finite.length, 0);
    values.set(
      own.map((value) => (Number.isFinite(value) ? value : mean)),
      unknowns.slotToFirstDof[stateIndex],
    );
  }
  return values;
}
