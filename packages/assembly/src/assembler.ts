import type {
  Expression,
  Penalty,
  Requirement,
  SparseMatrix,
  Warn,
  WeakForm,
} from '@slabwise/core';
import { isZero, sum } from '@slabwise/expression';
import { ByMeasure } from './by-measure.js';
import { CompiledIntegrand } from './compiled-integrand.js';
import { outer, totalCouplings } from './couplings.js';
import { covers } from './form/measures.js';
import type { Layout } from './layout.js';
import { rateTerms } from './linearise.js';
import { LocalMatrix } from './local-matrix.js';
import { PieceIntegrator, type Integrands, type KnownStage } from './piece-integrator.js';
import { Scratch } from './scratch.js';
import { SystemBuilder } from './system-builder.js';
import type { Unknowns } from './unknowns.js';

export interface SlabSystem {
  readonly matrix: SparseMatrix;
  readonly rightHandSide: Float64Array;
}

/** Turns a weak form into the linear system of each slab. */
export class Assembler {
  private readonly layout: Layout;
  private readonly whole: Integrands;
  private readonly rateOnly: Integrands;
  private readonly layers = new Scratch();
  private readonly products = new Scratch();

  constructor({ residual, requirements = [] }: Omit<WeakForm, 'fields'>, layout: Layout) {
    const integrandOn = (names?: readonly string[]): Expression =>
      sum(
        ...residual
          .filter(({ measure }) => covers(measure, names))
          .map(({ integrand }) => integrand),
      );
    const compile = (
      integrand: Expression,
      checks: readonly Requirement[],
    ): CompiledIntegrand | undefined =>
      isZero(integrand) && checks.length === 0
        ? undefined
        : new CompiledIntegrand(integrand, checks, layout);
    const inDoubt = requirements.filter(
      ({ holds }) => holds.kind !== 'constant' || holds.value === 0,
    );
    this.layout = layout;
    this.whole = new ByMeasure((names) =>
      compile(
        integrandOn(names),
        inDoubt.filter(({ measure }) => covers(measure, names)),
      ),
    );
    this.rateOnly = new ByMeasure((names) => compile(rateTerms(integrandOn(names)), []));
  }

  assemble(
    unknowns: Unknowns,
    stages: readonly KnownStage[],
    step: number,
    warn: Warn,
  ): SlabSystem {
    const { layout } = this;
    const { slabMesh } = unknowns;
    const builder = new SystemBuilder(
      unknowns.constraints,
      unknowns.groups,
      stages[0].test.length,
      this.products,
    );
    const couplings = stages.flatMap(({ test, value, rate }) => [
      outer(test, value.unknowns),
      outer(test, rate.unknowns),
    ]);
    const integrator = new PieceIntegrator({
      layout,
      slabMesh,
      stages,
      integrands: stages.map((stage) => (stage.rateOnly ? this.rateOnly : this.whole)),
      localMatrix: new LocalMatrix(layout, couplings, this.layers, this.products),
      step,
      warn,
    });
    for (let piece = 0; piece < slabMesh.pieceCount; piece++) {
      builder.addMatrix(piece, integrator.integrate(piece));
      builder.addVector(piece, integrator.vector);
    }
    // A penalty is integrated in time like the spatial terms. It acts on the unknown functions
    // alone, which is consistent because it vanishes on each smooth function separately.
    const { valueCoupling } = totalCouplings(stages);
    addPenalties(builder, slabMesh.pieceCount, unknowns.penalties, valueCoupling);
    return { matrix: builder.matrix, rightHandSide: builder.vector };
  }
}

function addPenalties(
  builder: SystemBuilder,
  firstGroup: number,
  penalties: readonly Penalty[],
  coupling: Float64Array,
): void {
  let local = new Float64Array(0);
  penalties.forEach(({ matrix, scale }, index) => {
    if (local.length !== matrix.length * coupling.length)
      local = new Float64Array(matrix.length * coupling.length);
    for (let k = 0, at = 0; k < matrix.length; k++) {
      for (let e = 0; e < coupling.length; e++) local[at++] = scale * matrix[k] * coupling[e];
    }
    builder.addMatrix(firstGroup + index, local);
  });
}
