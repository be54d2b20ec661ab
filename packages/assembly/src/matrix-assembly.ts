import type { Penalty, SparseMatrix } from '@slabwise/core';
import type { CompiledIntegrand } from './compiled-integrand.js';
import { outer, totalCouplings } from './couplings.js';
import { FormCache } from './form-cache.js';
import type { Layout } from './layout.js';
import { LocalMatrix } from './local-matrix.js';
import { MatrixBuilder } from './matrix-builder.js';
import { visitLink, visitPiece, type RuleVisitor } from './patches.js';
import { Scratch } from './scratch.js';
import type { SlabTerms } from './slab-terms.js';

type Visit = typeof visitPiece<CompiledIntegrand>;

/** Assembles slabs' matrices. It keeps its dense workspace from one to the next. */
export class MatrixAssembly {
  private readonly layers = new Scratch();
  private readonly products = new Scratch();

  assemble(terms: SlabTerms): SparseMatrix {
    const { unknowns, stages } = terms;
    const builder = new MatrixBuilder(
      unknowns.constraints,
      unknowns.groups,
      stages[0].test.length,
      this.products,
    );
    this.addPieces(terms, builder);
    if (unknowns.linkCount > 0) this.addLinks(terms, builder);
    // A penalty is integrated in time like the spatial terms. It acts on the unknown functions
    // alone, which is consistent because it vanishes on each smooth function separately.
    const firstPenalty = unknowns.slabMesh.pieceCount + unknowns.linkCount;
    addPenalties(builder, firstPenalty, unknowns.penalties, totalCouplings(stages).valueCoupling);
    return builder.matrix;
  }

  private addPieces(terms: SlabTerms, builder: MatrixBuilder): void {
    const matrixOf = this.integrator(terms, terms.layout, visitPiece);
    const uniform = terms.stages.every(({ integrands }) => integrands.cells?.uniform ?? true);
    for (const translates of terms.pieces.bulk) {
      const shared = uniform ? matrixOf(translates[0]) : undefined;
      for (const piece of translates) builder.add(piece, shared ?? matrixOf(piece));
    }
    for (const piece of terms.pieces.rest) builder.add(piece, matrixOf(piece));
  }

  private addLinks(terms: SlabTerms, builder: MatrixBuilder): void {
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
        builder.add(pieceCount + link, (faceToMatrix[links.face[link]] ??= matrixOf(link).slice()));
      } else builder.add(pieceCount + link, matrixOf(link));
    }
  }

  /** Gives the matrix of a piece or a link, which holds until the next call. */
  private integrator(
    { unknowns, stages, step }: SlabTerms,
    layout: Layout,
    visit: Visit,
  ): (item: number) => Float64Array {
    // Couplings 2s and 2s + 1 are those of stage s, through the value and the rate.
    const couplings = stages.flatMap(({ test, value, rate }) => [
      outer(test, value.unknowns),
      outer(test, rate.unknowns),
    ]);
    const local = new LocalMatrix(layout, couplings, this.layers, this.products);
    let stage = 0;
    const addRule: RuleVisitor<CompiledIntegrand> = (
      { sample, jacobian, blocks },
      places,
      rule,
    ) => {
      if (blocks.length === 0) return;
      sample.step = step;
      sample.forEachBatch(places, rule, () => {
        const coefficients = jacobian.run(sample);
        for (const block of blocks)
          local.add(2 * stage + (block.rate ? 1 : 0), block, sample, coefficients);
      });
    };
    return (item) => {
      for (stage = 0; stage < stages.length; stage++)
        visit(unknowns.slabMesh, item, stages[stage].instant, stages[stage].integrands, addRule);
      return local.take();
    };
  }
}

function addPenalties(
  builder: MatrixBuilder,
  firstGroup: number,
  penalties: readonly Penalty[],
  coupling: Float64Array,
): void {
  let local = new Float64Array(0);
  penalties.forEach(({ matrix, scale }, index) => {
    const length = matrix.length * coupling.length;
    if (local.length < length) local = new Float64Array(length);
    for (let k = 0, at = 0; k < matrix.length; k++) {
      for (let e = 0; e < coupling.length; e++) local[at++] = scale * matrix[k] * coupling[e];
    }
    builder.add(firstGroup + index, local.subarray(0, length));
  });
}
