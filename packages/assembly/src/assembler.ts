import type { Expression, Requirement, SparseMatrix, Warn, WeakForm } from '@slabwise/core';
import { isZero } from '@slabwise/expression';
import { BySite } from './by-site.js';
import { CompiledIntegrand } from './compiled-integrand.js';
import { covers, integrandAt, type Site } from './form/measures.js';
import type { Layout } from './layout.js';
import { rateTerms } from './linearise.js';
import { MatrixAssembly } from './matrix-assembly.js';
import { isBulk } from './patches.js';
import { splitBulk } from './samples/samples.js';
import type { Integrands, PlacedStage, SlabTerms } from './slab-terms.js';
import { combinePast, isZeroState, ZERO_STATE, type State } from './state.js';
import type { Unknowns } from './unknowns.js';
import { VectorAssembly, type VectorTerm } from './vector-assembly.js';

/** The parts of a slab's system: matrix * x = load + memory. Only the last depends on the past. */
export interface SlabAssembly {
  /** A transient matrix is overwritten by the next such one, which saves memory and time. */
  matrix(options?: { transient?: boolean }): SparseMatrix;
  load(): Float64Array;
  /** Gives the whole right-hand side. `levels` are the past solutions, latest first. */
  addMemory(levels: readonly State[], load: Float64Array): Float64Array;
}

/** Turns a weak form into the linear system of each slab. */
export class Assembler {
  private readonly layout: Layout;
  private readonly whole: Integrands;
  private readonly rateOnly: Integrands;
  private readonly matrices = new MatrixAssembly();
  private readonly vectors: VectorAssembly;

  constructor({ residual, requirements = [] }: Omit<WeakForm, 'fields'>, layout: Layout) {
    const compile = (
      site: Site,
      integrand: Expression,
      checks: readonly Requirement[],
    ): CompiledIntegrand | undefined =>
      isZero(integrand) && checks.length === 0
        ? undefined
        : new CompiledIntegrand(integrand, checks, site === 'faces' ? layout.twoSided : layout);
    const inDoubt = requirements.filter(
      ({ holds }) => holds.kind !== 'constant' || holds.value === 0,
    );
    this.layout = layout;
    this.vectors = new VectorAssembly(layout);
    this.whole = new BySite((site) =>
      compile(
        site,
        integrandAt(residual, site),
        inDoubt.filter(({ measure }) => covers(measure, site)),
      ),
    );
    this.rateOnly = new BySite((site) => compile(site, rateTerms(integrandAt(residual, site)), []));
  }

  /** The names of the boundaries that it has integrated over. */
  get namesMet(): string[] {
    return this.whole.names;
  }

  /** Whether the form has integrals over faces. */
  get couplesLinks(): boolean {
    return this.whole.faces !== undefined;
  }

  slab(unknowns: Unknowns, placed: readonly PlacedStage[], step: number, warn: Warn): SlabAssembly {
    const { mesh, pieceToCell, pieceToFraction } = unknowns.slabMesh;
    const stages = placed.map((stage) => ({
      ...stage,
      integrands: stage.rateOnly ? this.rateOnly : this.whole,
    }));
    const instants = stages.map(({ instant }) => instant);
    const pieces = splitBulk(mesh, ascending(pieceToCell.length), (piece) => {
      if (pieceToFraction[piece] < 1) return -1;
      for (let k = 0; k < instants.length; k++)
        if (!isBulk(instants[k], pieceToCell[piece])) return -1;
      return pieceToCell[piece];
    });
    const { vectors } = this;
    const terms: SlabTerms = { layout: this.layout, unknowns, stages, pieces, step, warn };
    return {
      matrix: ({ transient = false } = {}) => this.matrices.assemble(terms, transient),
      load: () =>
        this.vectors.assemble(
          terms,
          stages
            .filter((stage) => !stage.rateOnly)
            .map((stage) => ({ stage, program: 'load', value: ZERO_STATE, rate: ZERO_STATE })),
        ),
      addMemory(levels, load) {
        const responses = stages.map((stage): VectorTerm => ({
          stage,
          program: 'response',
          value: combinePast(stage.value.past, levels),
          rate: combinePast(stage.rate.past, levels),
        }));
        const memory = vectors.assemble(
          terms,
          responses.filter(({ value, rate }) => !isZeroState(value) || !isZeroState(rate)),
        );
        return addInto(memory, load);
      },
    };
  }
}

function addInto(target: Float64Array, source: Float64Array): Float64Array {
  for (let row = 0; row < target.length; row++) target[row] += source[row];
  return target;
}

function ascending(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let k = 0; k < length; k++) numbers[k] = k;
  return numbers;
}
