import { CellStatus, type Penalty } from '@slabwise/core';
import { restrict } from '@slabwise/fe-spaces/internal';
import type { NodeGroups } from '@slabwise/sparse/internal';
import type { CompiledIntegrand, VectorKind } from './compiled-integrand.js';
import { totalCouplings } from './couplings.js';
import type { Layout } from './layout.js';
import { visitBoundaries, visitLink, visitPiece, type RuleVisitor } from './patches.js';
import { splitBulk } from './samples/samples.js';
import type { PhaseTerms, SlabTerms, StageState } from './slab-terms.js';
import { LocalStates } from './state.js';

/** A stage's share of a right-hand side. */
export interface VectorTerm extends StageState {
  readonly stage: number;
  readonly kind: VectorKind;
}

/** Assembles right-hand sides, in a workspace that it keeps from one to the next. */
export class VectorAssembly {
  private readonly locals = new LocalStates();
  /** [node][cell]. It is zero between uses, and so is `spatial`, which has an entry per DOF. */
  private readonly local: Float64Array;
  private spatial = new Float64Array(0);
  private total = new Float64Array(0);

  // What is being integrated.
  private slab!: SlabTerms;
  private term!: VectorTerm;
  private group = 0;

  constructor(layout: Layout) {
    this.local = new Float64Array((layout.interface ?? layout).size * layout.capacity);
  }

  /**
   * Minus the sum of some terms, tested with the slab's free functions. With `extended`, the values
   * of the unknown functions, it includes the penalties on those.
   */
  assemble(
    slab: SlabTerms,
    terms: readonly VectorTerm[],
    extended?: readonly Float64Array[],
  ): Float64Array {
    const { constraints, penalties } = slab.unknowns;
    const blockSize = slab.stages[0].test.length;
    const dofCount = constraints.starts.length - 1;
    if (this.spatial.length < dofCount) this.spatial = new Float64Array(Math.ceil(1.25 * dofCount));
    if (this.total.length < this.spatial.length * blockSize)
      this.total = new Float64Array(this.spatial.length * blockSize);
    // A formula that was not finite may have cut the last use short.
    for (const work of [this.total, this.spatial, this.local]) work.fill(0);
    this.slab = slab;
    for (this.term of terms) {
      for (const phase of slab.phases) {
        this.addPieces(phase);
        this.addLinks(phase);
      }
      this.addCouples();
      subtractInTime(this.total, slab.stages[this.term.stage].test, this.spatial, dofCount);
    }
    extended?.forEach((values, block) => {
      const { valueCoupling } = totalCouplings(slab.stages);
      for (const penalty of penalties) addPenalty(this.spatial, penalty, values);
      const column = extended.map((_, row) => valueCoupling[row * blockSize + block]);
      subtractInTime(this.total, column, this.spatial, dofCount);
    });
    return restrict(constraints, this.total, blockSize);
  }

  private addPieces(terms: PhaseTerms): void {
    const { slabMesh, firstGroup } = terms;
    const { instant, integrands } = terms.stages[this.term.stage];
    const { bulk, rest } = terms.pieces;
    // A cell at a wall, or one that the boundary sweeps, may still be whole at this stage.
    const now = splitBulk(slabMesh.mesh, rest, (piece) => {
      const cell = slabMesh.pieceToCell[piece];
      return instant.cut.status[cell] === CellStatus.interior &&
        slabMesh.pieceOf(instant, cell, 0) === piece
        ? cell
        : -1;
    });
    for (const translates of [...bulk, ...now.bulk]) this.addWholeCells(terms, translates);
    for (const translates of now.bulk) {
      for (const piece of translates) {
        this.group = firstGroup + piece;
        visitBoundaries(
          { instant, cell: slabMesh.pieceToCell[piece], part: 0 },
          integrands,
          this.addRule,
        );
      }
    }
    for (const piece of now.rest) {
      this.group = firstGroup + piece;
      visitPiece(slabMesh, piece, instant, integrands, this.addRule);
    }
  }

  private addLinks({ slabMesh, stages, firstGroup, linkCount }: PhaseTerms): void {
    const { instant, integrands } = stages[this.term.stage];
    if (!integrands.faces || integrands.faces.vector(this.term.kind).isEmpty) return;
    for (let link = 0; link < linkCount; link++) {
      this.group = firstGroup + slabMesh.pieceCount + link;
      visitLink(slabMesh, link, instant, integrands, this.addRule);
    }
  }

  private addCouples(): void {
    const { unknowns, phases, stages, onInterface } = this.slab;
    const integrand = onInterface[this.term.stage];
    if (!integrand) return;
    const first = unknowns.firstGroup(phases.length);
    unknowns.couples!.forEach(({ timeToPatches }, couple) => {
      this.group = first + couple;
      for (const { places, rule } of timeToPatches.get(stages[this.term.stage].time) ?? [])
        this.addRule(integrand, places, rule);
    });
  }

  private addWholeCells(
    { layout, slabMesh, stages, firstGroup }: PhaseTerms,
    pieces: Int32Array,
  ): void {
    const { term, local } = this;
    const { unknowns, step, warn } = this.slab;
    const { instant, integrands } = stages[term.stage];
    const vector = integrands.cells?.vector(term.kind);
    if (!vector || vector.isEmpty) return;
    const sample = vector.samples.bulk;
    const { value, rate } = this.locals.on(layout);
    const { pieceToCell } = slabMesh;
    let cells = new Int32Array(sample.width);
    sample.step = step;
    sample.time = instant.time;
    for (let from = 0; from < pieces.length; from += sample.width) {
      if (pieces.length - from < cells.length) cells = cells.subarray(0, pieces.length - from);
      for (let k = 0; k < cells.length; k++) cells[k] = pieceToCell[pieces[from + k]];
      sample.load(cells);
      if (vector.program.usesFields) {
        value.gatherWhole(term.value, instant, cells);
        rate.gatherWhole(term.rate, instant, cells);
      }
      vector.add(sample, value, rate, local, warn);
      for (let k = 0; k < cells.length; k++)
        moveToDofs(
          unknowns.groups,
          firstGroup + pieces[from + k],
          local,
          k,
          cells.length,
          this.spatial,
        );
    }
  }

  private readonly addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
    const { term, slab, local } = this;
    const vector = integrand.vector(term.kind);
    if (vector.isEmpty) return;
    const sample = vector.samples.rule;
    const { value, rate } = this.locals.on(integrand.layout);
    if (vector.program.usesFields) {
      value.gather(term.value, places);
      rate.gather(term.rate, places);
    }
    sample.step = slab.step;
    for (let from = 0; sample.load(places, rule, from); from += sample.count)
      vector.add(sample, value, rate, local, slab.warn);
    moveToDofs(slab.unknowns.groups, this.group, local, 0, 1, this.spatial);
  };
}

function addPenalty(
  out: Float64Array,
  { dofs, matrix, scale }: Penalty,
  values: Float64Array,
): void {
  for (let i = 0, at = 0; i < dofs.length; i++) {
    let sum = 0;
    for (let j = 0; j < dofs.length; j++) sum += matrix[at++] * values[dofs[j]];
    out[dofs[i]] += scale * sum;
  }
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
