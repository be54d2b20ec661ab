import { compile } from '@slabwise/expression';
import { dofPositions, type SlabMesh } from '@slabwise/fe-spaces';
import { addNodalValues, extend, type DiscreteField } from '@slabwise/fe-spaces/internal';
import {
  combineVectors,
  gather,
  matchDofs,
  progression,
  type Transfer,
} from '@slabwise/sparse/internal';
import { COORDINATES } from './form/symbols.js';
import { placeOf } from './places.js';
import type { State } from './state.js';
import { concatenate, type Unknowns } from './unknowns.js';

/** Free values near to those of some states of earlier slabs, one state for each unknown function. */
export function guessSolution(unknowns: Unknowns, states: readonly State[]): Float64Array {
  const slotsToValues = new Map<readonly DiscreteField[] | undefined, Float64Array>();
  const transfers = new Map<object, Transfer[]>();
  const valuesOf = (slots?: readonly DiscreteField[]): Float64Array => {
    if (!slotsToValues.has(slots))
      slotsToValues.set(
        slots,
        freeValues(
          unknowns,
          slots ? nodalValues(unknowns, slots, transfers) : initialValues(unknowns),
        ),
      );
    return slotsToValues.get(slots)!;
  };
  const all = states.flatMap(({ terms, initialWeight }, column) => [
    ...terms.map(({ weight, slots }) => ({ column, weight, vector: valuesOf(slots) })),
    ...(initialWeight === 0 ? [] : [{ column, weight: initialWeight, vector: valuesOf() }]),
  ]);
  return combineVectors(all, unknowns.constraints.freeToDof.length, states.length);
}

/**
 * From the values at the free DOFs. Modes are triangular in the nodes, so each correction settles one
 * more degree of them.
 */
function freeValues({ constraints, phases }: Unknowns, nodal: Float64Array): Float64Array {
  const { freeToDof, modal } = constraints;
  if (!modal) return nodal;
  const { mesh, degree } = phases[0].layout;
  const free = nodal.slice();
  for (let round = 0; round < (mesh.dimension * degree) / 2; round++) {
    const values = extend(constraints, free);
    for (let k = 0; k < free.length; k++) free[k] += nodal[k] - values[freeToDof[k]];
  }
  return free;
}

/** Those of earlier fields at the free DOFs. */
function nodalValues(
  unknowns: Unknowns,
  fields: readonly DiscreteField[],
  cache: Map<object, Transfer[]>,
): Float64Array {
  const slots = unknowns.phases.flatMap(({ layout, slabMesh }) => layout.slots.map(() => slabMesh));
  const { active } = fields[0];
  if (!cache.has(active))
    cache.set(
      active,
      slots.map((slabMesh, slot) => findTransfer(unknowns, slot, slabMesh, fields[slot])),
    );
  return concatenate(
    cache.get(active)!.map((transfer, slot) => transferred(fields[slot], transfer, slots[slot])),
  );
}

/** Only cells that have just one piece in both slabs are matched. */
function findTransfer(
  { slotToSpace, slotToFreeDofs }: Unknowns,
  slot: number,
  slabMesh: SlabMesh,
  { active, pieceToDofs }: DiscreteField,
): Transfer {
  return matchDofs(slotToSpace[slot], slotToFreeDofs[slot], {
    cellToPiece: active.cellToFirstPiece,
    pieceToDofs,
    skippedCells: [...active.splitCells.keys(), ...slabMesh.splitCells.keys()],
  });
}

function transferred(
  field: DiscreteField,
  { oldDofs, strangers, places }: Transfer,
  slabMesh: SlabMesh,
): Float64Array {
  const values = gather(field.values, oldDofs);
  if (field.values.length === 0) return values;
  const { size } = field.element;
  const local = new Float64Array(size);
  for (let k = 0; k < strangers.length; k++) {
    addNodalValues(field, placeOf(slabMesh, strangers[k]), 1, local.fill(0), 0, 1);
    for (let node = 0; node < size; node++) {
      const place = places[k * size + node];
      if (place >= 0) values[place] = local[node];
    }
  }
  return values;
}

/** At the free DOFs. */
function initialValues({ phases, slotToSpace, slotToFreeDofs }: Unknowns): Float64Array {
  const slotToValues: Float64Array[] = [];
  for (const { stateIndex, initial, element } of phases.flatMap(({ layout }) => layout.slots)) {
    const space = slotToSpace[stateIndex];
    const positions = dofPositions(space);
    const own = new Float64Array(space.dofCount);
    const axes = COORDINATES.slice(0, element.dimension);
    const coordinates = axes.map((_, axis) =>
      gather(positions, progression(own.length, axis, axes.length)),
    );
    compile([initial], { varying: axes, uniform: [] })(own.length, coordinates, own, [own]);
    slotToValues[stateIndex] = gather(madeFinite(own), slotToFreeDofs[stateIndex]);
  }
  return concatenate(slotToValues);
}

/** A formula need not be finite beyond the domain. There it takes its mean at the other nodes. */
function madeFinite(values: Float64Array): Float64Array {
  if (![NaN, Infinity, -Infinity].some((value) => values.includes(value))) return values;
  const finite = values.filter(Number.isFinite);
  const mean = finite.reduce((total, value) => total + value / finite.length, 0);
  return values.map((value) => (Number.isFinite(value) ? value : mean));
}
