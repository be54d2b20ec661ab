import { CellStatus, type CellForm, type Rule, type Stage, type Warn } from '@slabwise/core';
import type { Instant, Place, SlabMesh } from '@slabwise/fe-spaces';
import type { ByMeasure } from './by-measure.js';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { Layout } from './layout.js';
import type { LocalMatrix } from './local-matrix.js';
import { remember } from './sample.js';
import { isZeroState, LocalState, type State } from './state.js';

/** A stage with its domain, and with the known shares of u and du/dt looked up. */
export interface KnownStage extends Stage {
  readonly instant: Instant;
  readonly knownValue: State;
  readonly knownRate: State;
}

/** Undefined where a measure has nothing to integrate. */
export type Integrands = ByMeasure<CompiledIntegrand | undefined>;

export interface PieceIntegratorInput {
  readonly layout: Layout;
  readonly slabMesh: SlabMesh;
  readonly stages: readonly KnownStage[];
  /** One per stage. */
  readonly integrands: readonly Integrands[];
  /** Its couplings 2s and 2s + 1 are those of stage s, for the value and the rate. */
  readonly localMatrix: LocalMatrix;
  readonly step: number;
  readonly warn: Warn;
}

/** Integrates a slab's equations over one piece at a time. */
export class PieceIntegrator {
  /** The last piece's right-hand side, as [node][coefficient in time]. */
  readonly vector: Float64Array;
  private readonly input: PieceIntegratorInput;
  private readonly stageVector: Float64Array;
  private readonly value: LocalState;
  private readonly rate: LocalState;
  private readonly uniform: boolean;
  private readonly formToMatrix = new Map<CellForm, Float64Array>();

  // What the batch that is being integrated belongs to.
  private stage = 0;
  private atRest = true;
  private needsMatrix = true;
  private integrand!: CompiledIntegrand;

  constructor(input: PieceIntegratorInput) {
    const { layout, stages, integrands } = input;
    this.input = input;
    this.vector = new Float64Array(layout.size * stages[0].test.length);
    this.stageVector = new Float64Array(layout.size);
    this.value = new LocalState(layout);
    this.rate = new LocalState(layout);
    this.uniform = integrands.every(({ cells }) => cells?.uniform ?? true);
  }

  /** Fills `vector`, and gives the matrix. Both hold until the next call. */
  integrate(piece: number): Float64Array {
    const { slabMesh, stages, localMatrix } = this.input;
    const cell = slabMesh.pieceToCell[piece];
    const form = this.uniform && this.isBulk(piece) ? slabMesh.mesh.form(cell) : undefined;
    const shared = form && this.formToMatrix.get(form);
    this.needsMatrix = !shared;
    this.vector.fill(0);
    for (this.stage = 0; this.stage < stages.length; this.stage++) {
      const { instant } = stages[this.stage];
      const partCount = instant.cut.parts(cell).length;
      for (let part = 0; part < partCount; part++) {
        if (slabMesh.pieceOf(instant, cell, part) === piece)
          this.integratePart({ instant, cell, part });
      }
    }
    if (shared) return shared;
    return form
      ? remember(this.formToMatrix, form, localMatrix.take().slice())
      : localMatrix.take();
  }

  /** Whether a piece is its whole cell, with no boundary, at every stage. */
  private isBulk(piece: number): boolean {
    const { slabMesh, stages } = this.input;
    const cell = slabMesh.pieceToCell[piece];
    if (slabMesh.pieceToFraction[piece] < 1) return false;
    for (const { instant } of stages) {
      if (
        instant.cut.status[cell] !== CellStatus.interior ||
        instant.cut.parts(cell)[0].boundaries.length > 0
      )
        return false;
    }
    return true;
  }

  private integratePart(place: Place): void {
    const { knownValue, knownRate, test } = this.input.stages[this.stage];
    const integrands = this.input.integrands[this.stage];
    const { stageVector, vector } = this;
    const part = place.instant.cut.parts(place.cell)[place.part];
    this.atRest = isZeroState(knownValue) && isZeroState(knownRate);
    if (!this.atRest) {
      this.value.gather(knownValue, place);
      this.rate.gather(knownRate, place);
    }
    this.integrateRule(integrands.cells, place, part.rule);
    for (const rule of part.boundaries)
      this.integrateRule(integrands.boundary(rule.names), place, rule);
    for (let i = 0; i < stageVector.length; i++) {
      for (let a = 0; a < test.length; a++) vector[i * test.length + a] -= test[a] * stageVector[i];
      stageVector[i] = 0;
    }
  }

  private integrateRule(
    integrand: CompiledIntegrand | undefined,
    place: Place,
    rule: Rule | undefined,
  ): void {
    if (!integrand) return;
    this.integrand = integrand;
    integrand.sample.step = this.input.step;
    integrand.sample.forEachBatch(place, rule, this.integrateBatch);
  }

  private readonly integrateBatch = (): void => {
    const { integrand } = this;
    const value = this.atRest ? undefined : this.value;
    integrand.addResidual(value, this.rate, this.stageVector, this.input.warn);
    if (!this.needsMatrix) return;
    const coefficients = integrand.jacobian.run();
    for (const block of integrand.blocks) {
      this.input.localMatrix.add(
        2 * this.stage + (block.rate ? 1 : 0),
        block,
        integrand.sample,
        coefficients,
      );
    }
  };
}
