import { CellStatus } from '@slabwise/core';
import { restrict } from '@slabwise/fe-spaces';
import type { NodeGroups } from '@slabwise/sparse';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { Layout } from './layout.js';
import { visitBoundaries, visitLink, visitPiece, type RuleVisitor } from './patches.js';
import { splitBulk } from './samples/samples.js';
import type { SlabTerms, StageTerms } from './slab-terms.js';
import { LocalState, type State } from './state.js';

/** A stage's share of a right-hand side: its load, or its response to known fields. */
export interface VectorTerm {
  readonly stage: StageTerms;
  readonly program: 'load' | 'response';
  readonly value: State;
  readonly rate: State;
}

/** Assembles right-hand sides, in a workspace that it keeps from one to the next. */
export class VectorAssembly {
  private readonly value: LocalState;
  private readonly rate: LocalState;
  private readonly faceValue: LocalState;
  private readonly faceRate: LocalState;
  /** [node][cell]. It is zero between uses, and so is `spatial`, which has an entry per DOF. */
  private readonly local: Float64Array;
  private spatial = new Float64Array(0);
  private total = new Float64Array(0);

  // What is being integrated.
  private slab!: SlabTerms;
  private term!: VectorTerm;
  private group = 0;

  constructor(layout: Layout) {
    [this.value, this.rate] = [new LocalState(layout), new LocalState(layout)];
    [this.faceValue, this.faceRate] = [
      new LocalState(layout.twoSided),
      new LocalState(layout.twoSided),
    ];
    this.local = new Float64Array(layout.size * layout.capacity);
  }

  /** Minus the sum of some terms, tested with the slab's free functions. */
  assemble(slab: SlabTerms, terms: readonly VectorTerm[]): Float64Array {
    const { constraints } = slab.unknowns;
    const blockSize = slab.stages[0].test.length;
    const dofCount = constraints.starts.length - 1;
    if (this.spatial.length < dofCount) this.spatial = new Float64Array(Math.ceil(1.25 * dofCount));
    if (this.total.length < this.spatial.length * blockSize)
      this.total = new Float64Array(this.spatial.length * blockSize);
    this.total.fill(0);
    this.slab = slab;
    for (this.term of terms) {
      this.addPieces();
      this.addLinks();
      subtractInTime(this.total, this.term.stage.test, this.spatial, dofCount);
    }
    return restrict(constraints, this.total, blockSize);
  }

  private addPieces(): void {
    const { slabMesh } = this.slab.unknowns;
    const { instant, integrands } = this.term.stage;
    const { bulk, rest } = this.slab.pieces;
    // A cell at a wall, or one that the boundary sweeps, may still be whole at this stage.
    const now = splitBulk(slabMesh.mesh, rest, (piece) => {
      const cell = slabMesh.pieceToCell[piece];
      return instant.cut.status[cell] === CellStatus.interior &&
        slabMesh.pieceOf(instant, cell, 0) === piece
        ? cell
        : -1;
    });
    for (const translates of [...bulk, ...now.bulk]) this.addWholeCells(translates);
    for (const translates of now.bulk) {
      for (this.group of translates)
        visitBoundaries(
          { instant, cell: slabMesh.pieceToCell[this.group], part: 0 },
          integrands,
          this.addRule,
        );
    }
    for (this.group of now.rest)
      visitPiece(slabMesh, this.group, instant, integrands, this.addRule);
  }

  private addLinks(): void {
    const { slabMesh, linkCount } = this.slab.unknowns;
    const { instant, integrands } = this.term.stage;
    if (!integrands.faces || integrands.faces[this.term.program].isEmpty) return;
    for (let link = 0; link < linkCount; link++) {
      this.group = slabMesh.pieceCount + link;
      visitLink(slabMesh, link, instant, integrands, this.addRule);
    }
  }

  private addWholeCells(pieces: Int32Array): void {
    const { term, value, rate, local } = this;
    const { unknowns, step, warn } = this.slab;
    const program = term.stage.integrands.cells?.[term.program];
    if (!program || program.isEmpty) return;
    const sample = program.samples.bulk;
    const { pieceToCell } = unknowns.slabMesh;
    let cells = new Int32Array(sample.width);
    sample.step = step;
    sample.time = term.stage.time;
    for (let from = 0; from < pieces.length; from += sample.width) {
      if (pieces.length - from < cells.length) cells = cells.subarray(0, pieces.length - from);
      for (let k = 0; k < cells.length; k++) cells[k] = pieceToCell[pieces[from + k]];
      sample.load(cells);
      if (term.program === 'response') {
        value.gatherWhole(term.value, term.stage.instant, cells);
        rate.gatherWhole(term.rate, term.stage.instant, cells);
      }
      program.add(sample, value, rate, local, warn);
      for (let k = 0; k < cells.length; k++)
        moveToDofs(unknowns.groups, pieces[from + k], local, k, cells.length, this.spatial);
    }
  }

  private readonly addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
    const { term, slab, local } = this;
    const program = integrand[term.program];
    if (program.isEmpty) return;
    const sample = program.samples.rule;
    const value = places.length > 1 ? this.faceValue : this.value;
    const rate = places.length > 1 ? this.faceRate : this.rate;
    if (term.program === 'response') {
      value.gather(term.value, places);
      rate.gather(term.rate, places);
    }
    sample.step = slab.step;
    for (let from = 0; sample.load(places, rule, from); from += sample.count)
      program.add(sample, value, rate, local, slab.warn);
    moveToDofs(slab.unknowns.groups, this.group, local, 0, 1, this.spatial);
  };
}

function moveToDofs(
  { starts, nodes: dofs }: NodeGroups,
  group: number,
  local: Float64Array,
  offset: number,
  stride: number,
  out: Float64Array,
): void {
  for (let k = starts[group], at = offset; k < starts[group + 1]; k++, at += stride) {
    out[dofs[k]] += local[at];
    local[at] = 0;
  }
}

/** It also clears `spatial`. */
function subtractInTime(
  total: Float64Array,
  test: readonly number[],
  spatial: Float64Array,
  dofCount: number,
): void {
  for (let a = 0; a < test.length; a++) {
    const weight = test[a];
    for (let dof = 0; weight !== 0 && dof < dofCount; dof++)
      total[dof * test.length + a] -= weight * spatial[dof];
  }
  spatial.fill(0);
}
