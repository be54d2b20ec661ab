import type { Constraints, Penalty, Space, Stabilised } from '@slabwise/core';
import type { SlabMesh } from '@slabwise/fe-spaces';
import { noConstraints, stackConstraints } from '@slabwise/fe-spaces/internal';
import { applyConstraints, placeNodes, type NodeGroups } from '@slabwise/sparse/internal';
import { listGroups, type Couples } from './groups.js';
import type { Layout } from './layout.js';
import type { SlabFunctions } from './slab-functions.js';

/** The stabilised spaces of one phase, with one entry per field. */
export interface PhaseSpaces {
  readonly layout: Layout;
  readonly slabMesh: SlabMesh;
  readonly spaces: readonly Space[];
  readonly stabilised: readonly Stabilised[];
  /** How many links the form couples: all of them, or none. */
  readonly linkCount: number;
}

/** The spatial unknowns of a slab: the stabilised spaces of all slots, one after another. */
export class Unknowns {
  readonly phases: readonly PhaseSpaces[];
  readonly couples: Couples | undefined;
  readonly constraints: Constraints;
  readonly penalties: readonly Penalty[];
  /** For each phase the DOFs of each piece and of each coupled link; then those of each couple, and of each penalty. */
  readonly groups: NodeGroups;
  /** By a slot's place in a state. */
  readonly slotToSpace: readonly Space[];
  readonly slotToFirstDof: readonly number[];
  /** The DOFs of the slot's own space that its free values stand for. */
  readonly slotToFreeDofs: readonly Int32Array[];

  constructor(phases: readonly PhaseSpaces[], couples?: Couples) {
    const slots = phases.flatMap(({ layout, spaces, stabilised }) =>
      layout.slots.map(({ table }) => ({ space: spaces[table], ...stabilised[table] })),
    );
    this.phases = phases;
    this.couples = couples;
    this.slotToSpace = slots.map(({ space }) => space);
    const factors = slots.map(
      ({ space, constraints }) => constraints ?? noConstraints(space.dofCount),
    );
    this.slotToFirstDof = slots.map((_, index) =>
      factors.slice(0, index).reduce((total, { starts }) => total + starts.length - 1, 0),
    );
    this.slotToFreeDofs = factors.map(({ freeToDof }) => freeToDof);
    this.constraints = stackConstraints(factors);
    this.penalties = slots.flatMap(({ penalties = [] }, index) => {
      const first = this.slotToFirstDof[index];
      return first === 0
        ? penalties
        : penalties.map((penalty) => ({
            ...penalty,
            dofs: penalty.dofs.map((dof) => dof + first),
          }));
    });
    this.groups = listGroups(this);
  }

  /** That of the inside. */
  get slabMesh(): SlabMesh {
    return this.phases[0].slabMesh;
  }

  /** The group of a phase's first piece. One past the last phase gives that of the first couple. */
  firstGroup(phase: number): number {
    return this.phases
      .slice(0, phase)
      .reduce((count, own) => count + own.slabMesh.pieceCount + own.linkCount, 0);
  }

  /** Where each free value's node lies. */
  positions(): Float64Array {
    return concatenate(
      this.slotToSpace.map((space, slot) => placeNodes(space, this.slotToFreeDofs[slot])),
    );
  }

  /** For each unknown function, its value in every row of the constraints. */
  extend(solution: Float64Array): Float64Array[] {
    const { constraints } = this;
    return applyConstraints(constraints, solution, solution.length / constraints.freeToDof.length);
  }

  /** The functions U_0, U_1, ... that a solution of the slab's system stands for. */
  functions(solution: Float64Array): SlabFunctions {
    const { slotToSpace, slotToFirstDof } = this;
    return {
      times: this.slabMesh.instants.map(({ time }) => time),
      phases: this.phases.map(({ slabMesh: { pieceToCell, splitCells } }) => ({
        pieceToCell,
        splitCells,
      })),
      slotToDofs: slotToSpace.map((space) => space.pieceToDofs),
      values: this.extend(solution).map((all) =>
        slotToSpace.map(({ dofCount }, slot) =>
          all.subarray(slotToFirstDof[slot], slotToFirstDof[slot] + dofCount),
        ),
      ),
    };
  }

  /** Of the first field, if it has aggregates. */
  get pieceToRoot(): Int32Array | undefined {
    return this.phases[0].stabilised[0].pieceToRoot;
  }
}

/** A single part is not copied. */
export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  for (let k = 0, at = 0; k < parts.length; at += parts[k++].length) all.set(parts[k], at);
  return all;
}
