import type { Constraints, Penalty, Space, Stabilised } from '@slabwise/core';
import {
  dofPositions,
  extend,
  noConstraints,
  stackConstraints,
  type SlabMesh,
} from '@slabwise/fe-spaces';
import type { NodeGroups } from '@slabwise/sparse';
import type { Layout } from './layout.js';
import type { SlabFunctions } from './slab-functions.js';

/** The spatial unknowns of a slab: the stabilised spaces of all slots, one after another. */
export class Unknowns {
  readonly slabMesh: SlabMesh;
  readonly constraints: Constraints;
  readonly penalties: readonly Penalty[];
  /** How many links the form couples: all of them, or none. */
  readonly linkCount: number;
  /** The DOFs of each piece, then of each coupled link, then of each penalty. */
  readonly groups: NodeGroups;
  private readonly slotToSpace: readonly Space[];
  private readonly slotToFirstDof: readonly number[];

  /** `spaces` and `stabilised` have one entry per field. */
  constructor(
    layout: Layout,
    slabMesh: SlabMesh,
    spaces: readonly Space[],
    stabilised: readonly Stabilised[],
    couplesLinks: boolean,
  ) {
    const { slots } = layout;
    this.slabMesh = slabMesh;
    this.linkCount = couplesLinks ? slabMesh.links.count : 0;
    this.slotToSpace = slots.map(({ field }) => spaces[field]);
    const factors = slots.map(
      ({ field }) => stabilised[field].constraints ?? noConstraints(spaces[field].dofCount),
    );
    this.slotToFirstDof = slots.map(({ index }) =>
      factors.slice(0, index).reduce((total, { starts }) => total + starts.length - 1, 0),
    );
    this.constraints = stackConstraints(factors);
    this.penalties = slots.flatMap(({ field, index }) => {
      const first = this.slotToFirstDof[index];
      const penalties = stabilised[field].penalties ?? [];
      return first === 0
        ? penalties
        : penalties.map((penalty) => ({
            ...penalty,
            dofs: penalty.dofs.map((dof) => dof + first),
          }));
    });
    this.groups = this.listGroups(layout);
  }

  /** Where each free value's node lies. */
  positions(): Float64Array {
    const { dimension } = this.slabMesh.mesh;
    const all =
      this.slotToSpace.length === 1 ? dofPositions(this.slotToSpace[0]) : this.stackedPositions();
    const { freeToDof } = this.constraints;
    const positions = new Float64Array(freeToDof.length * dimension);
    for (let free = 0; free < freeToDof.length; free++) {
      for (let axis = 0; axis < dimension; axis++)
        positions[free * dimension + axis] = all[freeToDof[free] * dimension + axis];
    }
    return positions;
  }

  /** The functions U_0, U_1, ... that a solution of the slab's system stands for. */
  functions(solution: Float64Array, blockSize: number): SlabFunctions {
    const { instants, pieceToCell, splitCells } = this.slabMesh;
    const free = new Float64Array(solution.length / blockSize);
    const values = Array.from({ length: blockSize }, (_, block) => {
      for (let node = 0; node < free.length; node++)
        free[node] = solution[node * blockSize + block];
      const all = extend(this.constraints, free);
      return this.slotToSpace.map(({ dofCount }, slot) =>
        all.subarray(this.slotToFirstDof[slot], this.slotToFirstDof[slot] + dofCount),
      );
    });
    const slotToDofs = this.slotToSpace.map((space) => space.pieceToDofs);
    return { times: instants.map(({ time }) => time), pieceToCell, splitCells, slotToDofs, values };
  }

  private stackedPositions(): Float64Array {
    const { dimension } = this.slabMesh.mesh;
    const all = new Float64Array((this.constraints.starts.length - 1) * dimension);
    this.slotToSpace.forEach((space, slot) =>
      all.set(dofPositions(space), this.slotToFirstDof[slot] * dimension),
    );
    return all;
  }

  private listGroups({ size, slots }: Layout): NodeGroups {
    const { pieceCount, links } = this.slabMesh;
    const firstPenalty = pieceCount + this.linkCount;
    const starts = new Int32Array(firstPenalty + this.penalties.length + 1);
    for (let group = 0; group + 1 < starts.length; group++) {
      const length =
        group < pieceCount
          ? size
          : group < firstPenalty
            ? 2 * size
            : this.penalties[group - firstPenalty].dofs.length;
      starts[group + 1] = starts[group] + length;
    }
    if (slots.length === 1 && starts.length === pieceCount + 1)
      return { starts, nodes: this.slotToSpace[0].pieceToDofs };
    const dofs = new Int32Array(starts.at(-1)!);
    for (const { index, offset, element } of slots) {
      const { pieceToDofs } = this.slotToSpace[index];
      const first = this.slotToFirstDof[index];
      for (let piece = 0; piece < pieceCount; piece++) {
        for (let i = 0; i < element.size; i++)
          dofs[piece * size + offset + i] = first + pieceToDofs[piece * element.size + i];
      }
    }
    for (let link = 0; link < this.linkCount; link++) {
      [links.piece[link], links.neighbour[link]].forEach((piece, side) =>
        dofs.copyWithin(starts[pieceCount + link] + side * size, starts[piece], starts[piece + 1]),
      );
    }
    this.penalties.forEach((penalty, k) => dofs.set(penalty.dofs, starts[firstPenalty + k]));
    return { starts, nodes: dofs };
  }
}
