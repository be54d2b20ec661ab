import type { SlabMesh } from '@slabwise/fe-spaces';
import { progression, sideBySide, type NodeGroups } from '@slabwise/sparse/internal';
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
    if (count > 0) starts.set(progression(count + 1, starts[end], length), end);
    end += count;
  };
  for (const { layout, slabMesh, linkCount } of phases) {
    addGroups(slabMesh.pieceCount, layout.size);
    addGroups(linkCount, 2 * layout.size);
  }
  addGroups(couples.length, phases[0].layout.interface?.size ?? 0);
  for (let k = 0; k < penalties.length; k++, end++)
    starts[end + 1] = starts[end] + penalties[k].dofs.length;
  if (slotToSpace.length === 1 && end === phases[0].slabMesh.pieceCount)
    return { starts, nodes: slotToSpace[0].pieceToDofs };

  const groups = { starts, nodes: new Int32Array(starts[end]) };
  phases.forEach(({ slabMesh: { pieceCount, links }, linkCount }, phase) => {
    const first = unknowns.firstGroup(phase);
    groups.nodes.set(dofsOfPieces(unknowns, phase), starts[first]);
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

/** For each piece of a phase, those of all its slots. */
function dofsOfPieces(unknowns: Omit<Unknowns, 'groups'>, phase: number): Int32Array {
  const { layout, slabMesh } = unknowns.phases[phase];
  const tables = layout.slots.map(({ stateIndex, element }) => ({
    indices: unknowns.slotToSpace[stateIndex].pieceToDofs,
    width: element.size,
    shift: unknowns.slotToFirstDof[stateIndex],
  }));
  return sideBySide(tables, slabMesh.pieceCount);
}

/** Makes a group of two others, one after the other. */
function join({ starts, nodes }: NodeGroups, group: number, near: number, far: number): void {
  nodes.copyWithin(starts[group], starts[near], starts[near + 1]);
  nodes.copyWithin(starts[group] + starts[near + 1] - starts[near], starts[far], starts[far + 1]);
}
