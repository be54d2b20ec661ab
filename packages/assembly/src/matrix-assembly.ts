import type { Penalty, SparseMatrix, Stage } from '@slabwise/core';
import { MatrixSum } from '@slabwise/sparse/internal';
import type { CompiledIntegrand } from './compiled-integrand.js';
import { totalCouplings } from './couplings.js';
import { FormCache } from './form-cache.js';
import type { Layout } from './layout.js';
import type { LocalMatrix } from './local-matrix.js';
import { visitLink, visitPiece, type RuleVisitor } from './patches.js';
import type { PhaseTerms, SlabTerms, StageState } from './slab-terms.js';
import { LocalStates } from './state.js';
import { TableMatrix } from './table-matrix.js';
import { MomentMatrix } from './tensor/moment-matrix.js';
import { wallKey } from './walls.js';

/** Visits the rules of a piece, a link or a couple at a stage. */
type Visit = (item: number, stage: number, addRule: RuleVisitor<CompiledIntegrand>) => void;

/** Assembles slabs' matrices, in a workspace that it keeps from one to the next. */
export class MatrixAssembly {
  private readonly reusedSum = new MatrixSum();
  private sum = this.reusedSum;
  private readonly keyToLocal = new Map<string, LocalMatrix>();
  private readonly locals = new LocalStates();
  private slab!: SlabTerms;
  private states: readonly StageState[] = [];

  /** A nonlinear form needs the state at each stage. */
  assemble(slab: SlabTerms, transient: boolean, states: readonly StageState[] = []): SparseMatrix {
    this.sum = transient ? this.reusedSum : new MatrixSum();
    this.slab = slab;
    this.states = states;
    const { unknowns, stages } = slab;
    const matrix = this.sum.start(unknowns.constraints, unknowns.groups, stages[0].test.length);
    for (const terms of slab.phases) {
      this.addPieces(terms);
      if (terms.linkCount > 0) this.addLinks(terms);
    }
    if (unknowns.couples) this.addCouples();
    this.addPenalties(
      unknowns.groups.starts.length - 1 - unknowns.penalties.length,
      unknowns.penalties,
      stages,
    );
    return matrix;
  }

  private addPieces(terms: PhaseTerms): void {
    const { sum } = this;
    const { slabMesh, stages, firstGroup } = terms;
    const matrixOf = this.integrator(terms.layout, (piece, stage, addRule) =>
      visitPiece(slabMesh, piece, stages[stage].instant, stages[stage].integrands, addRule),
    );
    const uniform = stages.every(({ integrands }) => integrands.cells?.uniform ?? true);
    for (const translates of terms.pieces.bulk) {
      for (let k = 0; k < translates.length; k++) {
        if (k === 0 || !uniform) sum.load(matrixOf(translates[k]));
        sum.add(firstGroup + translates[k]);
      }
    }
    const { mesh, pieceToCell } = slabMesh;
    const atWalls = new FormCache(() => new Map<string, Float64Array>());
    for (const piece of terms.pieces.rest) {
      const key = uniform && terms.pieces.bulk.length > 0 ? wallKey(terms, piece) : undefined;
      if (key) {
        const keyToMatrix = atWalls.get(mesh.form(pieceToCell[piece]));
        if (!keyToMatrix.has(key)) keyToMatrix.set(key, matrixOf(piece).slice());
        sum.load(keyToMatrix.get(key)!);
      } else sum.load(matrixOf(piece));
      sum.add(firstGroup + piece);
    }
  }

  private addLinks({ layout, slabMesh, stages, firstGroup }: PhaseTerms): void {
    const { links, pieceCount, pieceToCell, pieceToFraction, mesh } = slabMesh;
    const matrixOf = this.integrator(layout.twoSided, (link, stage, addRule) =>
      visitLink(slabMesh, link, stages[stage].instant, stages[stage].integrands, addRule),
    );
    const uniform = stages.every(({ integrands }) => integrands.faces?.uniform ?? true);
    const shared = new FormCache(() => new FormCache((): Float64Array[] => []));
    for (let link = 0; link < links.count; link++) {
      const pair = [links.piece[link], links.neighbour[link]];
      if (uniform && pair.every((piece) => pieceToFraction[piece] === 1)) {
        const faceToMatrix = shared
          .get(mesh.form(pieceToCell[pair[0]]))
          .get(mesh.form(pieceToCell[pair[1]]));
        this.sum.load((faceToMatrix[links.face[link]] ??= matrixOf(link).slice()));
      } else this.sum.load(matrixOf(link));
      this.sum.add(firstGroup + pieceCount + link);
    }
  }

  private addCouples(): void {
    const { unknowns, phases, stages, onInterface } = this.slab;
    const couples = unknowns.couples!;
    const matrixOf = this.integrator(phases[0].layout.interface!, (couple, stage, addRule) => {
      for (const { places, rule } of couples[couple].timeToPatches.get(stages[stage].time) ?? [])
        if (onInterface[stage]) addRule(onInterface[stage], places, rule);
    });
    const first = unknowns.firstGroup(phases.length);
    for (let couple = 0; couple < couples.length; couple++) {
      this.sum.load(matrixOf(couple));
      this.sum.add(first + couple);
    }
  }

  /**
   * A penalty is integrated in time like the spatial terms. It acts on the unknown functions alone,
   * which is consistent because it vanishes on each smooth function separately.
   */
  private addPenalties(
    firstGroup: number,
    penalties: readonly Penalty[],
    stages: readonly Stage[],
  ): void {
    const { valueCoupling } = totalCouplings(stages);
    penalties.forEach(({ matrix, scale }, index) => {
      this.sum.loadProduct(matrix, scale, valueCoupling);
      this.sum.add(firstGroup + index);
    });
  }

  /** Gives the matrix of an item, which holds until the next call. */
  private integrator(layout: Layout, visit: Visit): (item: number) => Float64Array {
    const { stages, step } = this.slab;
    const key = [...layout.phases, stages.length, stages[0].test.length].join();
    const local =
      this.keyToLocal.get(key) ??
      new (layout.isTensor ? MomentMatrix : TableMatrix)(layout, stages);
    this.keyToLocal.set(key, local);
    local.start(stages, step);
    let stage = 0;
    const addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
      if (integrand.jacobian.usesFields) {
        const { value, rate } = this.locals.on(layout);
        value.gather(this.states[stage].value, places);
        rate.gather(this.states[stage].rate, places);
        local.add(stage, integrand, places, rule, value, rate);
      } else if (integrand.terms.length > 0) local.add(stage, integrand, places, rule);
    };
    return (item) => {
      for (stage = 0; stage < stages.length; stage++) visit(item, stage, addRule);
      return local.take();
    };
  }
}
