import type { Space } from '@slabwise/core';
import { compile } from '@slabwise/expression';
import { dofPositions, dofsOf, type SlabMesh } from '@slabwise/fe-spaces';
import { addNodalValues, extend, type DiscreteField } from '@slabwise/fe-spaces/internal';
import { COORDINATES } from './form/symbols.js';
import { placeOf } from './places.js';
import type { State } from './state.js';
import type { Unknowns } from './unknowns.js';

/** Free values near to those of some states of earlier slabs, one state for each unknown function. */
export function guessSolution(unknowns: Unknowns, states: readonly State[]): Float64Array {
  const guess = new Float64Array(unknowns.constraints.freeToDof.length * states.length);
  const slotsToValues = new Map<readonly DiscreteField[] | undefined, Float64Array>();
  const transfers = new Map<object, Transfer[]>();
  const add = (block: number, weight: number, slots?: readonly DiscreteField[]): void => {
    if (!slotsToValues.has(slots))
      slotsToValues.set(
        slots,
        freeValues(
          unknowns,
          slots ? nodalValues(unknowns, slots, transfers) : initialValues(unknowns),
        ),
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

function nodalValues(
  unknowns: Unknowns,
  fields: readonly DiscreteField[],
  cache: Map<object, Transfer[]>,
): Float64Array {
  const values = new Float64Array(unknowns.constraints.starts.length - 1);
  const slots = unknowns.phases.flatMap(({ layout, slabMesh }) => layout.slots.map(() => slabMesh));
  const { active } = fields[0];
  if (!cache.has(active))
    cache.set(
      active,
      slots.map((slabMesh, slot) => findTransfer(unknowns, slot, slabMesh, fields[slot])),
    );
  cache.get(active)!.forEach(({ dofToOld, strangers }, slot) => {
    const field = fields[slot];
    const own = values.subarray(unknowns.slotToFirstDof[slot]);
    copyKnown(own, field.values, dofToOld);
    for (const piece of field.values.length > 0 ? strangers : []) {
      const local = new Float64Array(field.element.size);
      addNodalValues(field, placeOf(slots[slot], piece), 1, local, 0, 1);
      dofsOf(unknowns.slotToSpace[slot], piece).forEach((dof, node) => {
        if (dofToOld[dof] < 0) own[dof] = local[node];
      });
    }
  });
  return values;
}

/** How a slot's DOFs take their values from an earlier slab. */
interface Transfer {
  /** -1 where no cell has just one piece in both. */
  readonly dofToOld: Int32Array;
  /** The pieces that hold such a DOF, if it is free. */
  readonly strangers: readonly number[];
}

function findTransfer(
  { slotToSpace, slotToFirstDof, constraints }: Unknowns,
  slot: number,
  slabMesh: SlabMesh,
  field: DiscreteField,
): Transfer {
  const space = slotToSpace[slot];
  const dofToOld = new Int32Array(space.dofCount).fill(-1);
  const cellToOld = field.active.cellToFirstPiece.slice();
  for (const cell of [...field.active.splitCells.keys(), ...slabMesh.splitCells.keys()])
    cellToOld[cell] = -1;
  const others: number[] = [];
  matchDofs(dofToOld, others, space, field.pieceToDofs, cellToOld);
  const isFree = (dof: number): boolean => {
    const row = slotToFirstDof[slot] + dof;
    return (
      constraints.modal ||
      constraints.freeToDof[constraints.columns[constraints.starts[row]]] === row
    );
  };
  return {
    dofToOld,
    strangers: others.filter((piece) =>
      dofsOf(space, piece).some((dof) => dofToOld[dof] < 0 && isFree(dof)),
    ),
  };
}

function matchDofs(
  dofToOld: Int32Array,
  others: number[],
  { active, element: { size }, pieceToDofs }: Space,
  oldDofs: Int32Array,
  cellToOld: Int32Array,
): void {
  for (let piece = 0; piece < active.pieceCount; piece++) {
    const old = cellToOld[active.pieceToCell[piece]];
    if (old < 0) others.push(piece);
    else
      for (let i = 0; i < size; i++)
        dofToOld[pieceToDofs[piece * size + i]] = oldDofs[old * size + i];
  }
}

function copyKnown(out: Float64Array, values: Float64Array, dofToOld: Int32Array): void {
  for (let dof = 0; dof < dofToOld.length; dof++)
    if (dofToOld[dof] >= 0) out[dof] = values[dofToOld[dof]];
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
