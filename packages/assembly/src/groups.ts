import type { SlabMesh } from '@slabwise/fe-spaces';
import type { NodeGroups } from '@slabwise/sparse/internal';
import { interfacePatches, type InterfacePatch } from './interface.js';
import type { Phases } from './phases.js';
import type { Unknowns } from './unknowns.js';

/** A piece of each phase that meet on the interface, and where they do at each instant. */
export interface Couple {
  readonly pieces: readonly number[];
  readonly timeToPatches: Map<number, InterfacePatch[]>;
}

export type Couples = readonly Couple[];

export function findCouples(slabMeshes: readonly SlabMesh[], instants: readonly Phases[]): Couples {
  const keyToCouple = new Map<number, Couple>();
  for (const phases of new Set(instants)) {
    for (const patch of interfacePatches(phases)) {
      const pieces = patch.places.map(({ instant, cell, part }, side) =>
        slabMeshes[side].pieceOf(instant, cell, part),
      );
      const key = pieces[0] * slabMeshes[1].pieceCount + pieces[1];
      if (!keyToCouple.has(key)) keyToCouple.set(key, { pieces, timeToPatches: new Map() });
      const { timeToPatches } = keyToCouple.get(key)!;
      timeToPatches.set(phases.time, [...(timeToPatches.get(phases.time) ?? []), patch]);
    }
  }
  return [...keyToCouple.values()];
}

/** The DOFs that each local matrix couples. See `Unknowns.groups` for the order. */
export function listGroups(unknowns: Omit<Unknowns, 'groups'>): NodeGroups {
  const { phases, couples = [], penalties, slotToSpace } = unknowns;
  const firstCouple = unknowns.firstGroup(phases.length);
  const starts = new Int32Array(firstCouple + couples.length + penalties.length + 1);
  let end = 0;
  const addGroups = (count: number, length: number): void => {
    for (const last = end + count; end < last; end++) starts[end + 1] = starts[end] + length;
  };
  for (const { layout, slabMesh, linkCount } of phases) {
    addGroups(slabMesh.pieceCount, layout.size);
    addGroups(linkCount, 2 * layout.size);
  }
  addGroups(couples.length, phases[0].layout.interface?.size ?? 0);
  for (const { dofs } of penalties) addGroups(1, dofs.length);
  if (slotToSpace.length === 1 && end === phases[0].slabMesh.pieceCount)
    return { starts, nodes: slotToSpace[0].pieceToDofs };

  const groups = { starts, nodes: new Int32Array(starts[end]) };
  phases.forEach(({ slabMesh: { pieceCount, links }, linkCount }, phase) => {
    const first = unknowns.firstGroup(phase);
    fillPieces(groups, unknowns, phase);
    for (let link = 0; link < linkCount; link++)
      join(
        groups,
        first + pieceCount + link,
        first + links.piece[link],
        first + links.neighbour[link],
      );
  });
  const firstOutside = unknowns.firstGroup(1);
  couples.forEach(({ pieces }, k) =>
    join(groups, firstCouple + k, pieces[0], firstOutside + pieces[1]),
  );
  penalties.forEach(({ dofs }, k) =>
    groups.nodes.set(dofs, starts[firstCouple + couples.length + k]),
  );
  return groups;
}

function fillPieces(
  { starts, nodes }: NodeGroups,
  unknowns: Omit<Unknowns, 'groups'>,
  phase: number,
): void {
  const { layout, slabMesh } = unknowns.phases[phase];
  const start = starts[unknowns.firstGroup(phase)];
  for (const {
    stateIndex,
    offset,
    element: { size },
  } of layout.slots) {
    const { pieceToDofs } = unknowns.slotToSpace[stateIndex];
    const first = unknowns.slotToFirstDof[stateIndex];
    for (let piece = 0; piece < slabMesh.pieceCount; piece++) {
      for (let i = 0; i < size; i++)
        nodes[start + piece * layout.size + offset + i] = first + pieceToDofs[piece * size + i];
    }
  }
}

/** Makes a group of two others, one after the other. */
function join({ starts, nodes }: NodeGroups, group: number, near: number, far: number): void {
  nodes.copyWithin(starts[group], starts[near], starts[near + 1]);
  nodes.copyWithin(starts[group] + starts[near + 1] - starts[near], starts[far], starts[far + 1]);
}
