import type { Penalty, SparseMatrix, Stage } from '@slabwise/core';
import { MatrixSum } from '@slabwise/sparse';
import type { CompiledIntegrand } from './compiled-integrand.js';
import { totalCouplings } from './couplings.js';
import { FormCache } from './form-cache.js';
import type { Layout } from './layout.js';
import type { LocalMatrix } from './local-matrix.js';
import { visitLink, visitPiece, type RuleVisitor } from './patches.js';
import type { SlabTerms } from './slab-terms.js';
import { TableMatrix } from './table-matrix.js';
import { MomentMatrix } from './tensor/moment-matrix.js';

import { wallKey } from './walls.js';

type Visit = typeof visitPiece<CompiledIntegrand>;

/** Assembles slabs' matrices, in a workspace that it keeps from one to the next. */
export class MatrixAssembly {
  private readonly reusedSum = new MatrixSum();
  private sum = this.reusedSum;
  private readonly keyToLocal = new Map<string, LocalMatrix>();

  assemble(terms: SlabTerms, transient: boolean): SparseMatrix {
    this.sum = transient ? this.reusedSum : new MatrixSum();
    const { unknowns, stages } = terms;
    const matrix = this.sum.start(unknowns.constraints, unknowns.groups, stages[0].test.length);
    this.addPieces(terms);
    if (unknowns.linkCount > 0) this.addLinks(terms);
    this.addPenalties(
      unknowns.slabMesh.pieceCount + unknowns.linkCount,
      unknowns.penalties,
      stages,
    );
    return matrix;
  }

  private addPieces(terms: SlabTerms): void {
    const { sum } = this;
    const matrixOf = this.integrator(terms, terms.layout, visitPiece);
    const uniform = terms.stages.every(({ integrands }) => integrands.cells?.uniform ?? true);
    for (const translates of terms.pieces.bulk) {
      for (let k = 0; k < translates.length; k++) {
        if (k === 0 || !uniform) sum.load(matrixOf(translates[k]));
        sum.add(translates[k]);
      }
    }
    const { mesh, pieceToCell } = terms.unknowns.slabMesh;
    const atWalls = new FormCache(() => new Map<string, Float64Array>());
    for (const piece of terms.pieces.rest) {
      const key = uniform && terms.pieces.bulk.length > 0 ? wallKey(terms, piece) : undefined;
      if (key) {
        const keyToMatrix = atWalls.get(mesh.form(pieceToCell[piece]));
        if (!keyToMatrix.has(key)) keyToMatrix.set(key, matrixOf(piece).slice());
        sum.load(keyToMatrix.get(key)!);
      } else sum.load(matrixOf(piece));
      sum.add(piece);
    }
  }

  private addLinks(terms: SlabTerms): void {
    const { links, pieceCount, pieceToCell, pieceToFraction, mesh } = terms.unknowns.slabMesh;
    const matrixOf = this.integrator(terms, terms.layout.twoSided, visitLink);
    const uniform = terms.stages.every(({ integrands }) => integrands.faces?.uniform ?? true);
    const shared = new FormCache(() => new FormCache((): Float64Array[] => []));
    for (let link = 0; link < links.count; link++) {
      const pair = [links.piece[link], links.neighbour[link]];
      if (uniform && pair.every((piece) => pieceToFraction[piece] === 1)) {
        const faceToMatrix = shared
          .get(mesh.form(pieceToCell[pair[0]]))
          .get(mesh.form(pieceToCell[pair[1]]));
        this.sum.load((faceToMatrix[links.face[link]] ??= matrixOf(link).slice()));
      } else this.sum.load(matrixOf(link));
      this.sum.add(pieceCount + link);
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

  /** Gives the matrix of a piece or a link, which holds until the next call. */
  private integrator(
    { unknowns, stages, step }: SlabTerms,
    layout: Layout,
    visit: Visit,
  ): (item: number) => Float64Array {
    const key = [layout.sides, stages.length, stages[0].test.length].join();
    const local =
      this.keyToLocal.get(key) ??
      new (layout.isTensor ? MomentMatrix : TableMatrix)(layout, stages);
    this.keyToLocal.set(key, local);
    local.start(stages, step);
    let stage = 0;
    const addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
      if (integrand.terms.length > 0) local.add(stage, integrand, places, rule);
    };
    return (item) => {
      for (stage = 0; stage < stages.length; stage++)
        visit(unknowns.slabMesh, item, stages[stage].instant, stages[stage].integrands, addRule);
      return local.take();
    };
  }
}
