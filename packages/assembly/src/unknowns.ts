import type { Constraints, Penalty, Space, Stabilised } from '@slabwise/core';
import { dofPositions, type SlabMesh } from '@slabwise/fe-spaces';
import { extend, noConstraints, stackConstraints } from '@slabwise/fe-spaces/internal';
import type { NodeGroups } from '@slabwise/sparse/internal';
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

  /** For each unknown function, its value in every row of the constraints. */
  extend(solution: Float64Array): Float64Array[] {
    const free = new Float64Array(this.constraints.freeToDof.length);
    const blockSize = solution.length / free.length;
    return Array.from({ length: blockSize }, (_, block) => {
      for (let node = 0; node < free.length; node++)
        free[node] = solution[node * blockSize + block];
      return extend(this.constraints, free);
    });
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

  private stackedPositions(): Float64Array {
    const { dimension } = this.slabMesh.mesh;
    const all = new Float64Array((this.constraints.starts.length - 1) * dimension);
    this.slotToSpace.forEach((space, slot) =>
      all.set(dofPositions(space), this.slotToFirstDof[slot] * dimension),
    );
    return all;
  }
}
