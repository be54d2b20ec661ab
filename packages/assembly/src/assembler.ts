import type { Cut, Expression, Requirement, SparseMatrix, Warn, WeakForm } from '@slabwise/core';
import { isZero } from '@slabwise/expression';
import type { SlabMesh } from '@slabwise/fe-spaces';
import { bulkSites, splitBulk, splitStill } from './bulk.js';
import { buildSites, type Sites } from './by-site.js';
import { CompiledIntegrand, type VectorKind } from './compiled-integrand.js';
import { covers, integrandAt } from './form/measures.js';
import { symbolsOf } from './form/symbols.js';
import type { Layout } from './layout.js';
import { isLinear, rateTerms } from './linearise.js';
import { MatrixAssembly } from './matrix-assembly.js';

import { instantOf } from './phases.js';

import type { PhaseTerms, PlacedStage, SlabTerms, StageState } from './slab-terms.js';
import { combinePast, isZeroState, ZERO_STATE, type State } from './state.js';
import type { Unknowns } from './unknowns.js';
import { VectorAssembly, type VectorTerm } from './vector-assembly.js';

/** The parts of a slab's system. If it is linear, matrix * x = load + memory, and only the last depends on the past. */
export interface SlabAssembly {
  /**
   * A nonlinear form gives its Jacobian at some `states`, one for each stage. A transient matrix is
   * overwritten by the next such one, which saves memory and time.
   */
  matrix(options?: { transient?: boolean; states?: readonly StageState[] }): SparseMatrix;
  load(): Float64Array;
  /** Gives the whole right-hand side. `levels` are the past solutions, latest first. */
  addMemory(levels: readonly State[], load: Float64Array): Float64Array;
  /** Minus the residual, for some free values and the states that they give. */
  defect(states: readonly StageState[], solution: Float64Array): Float64Array;
  /** Checks the requirements of a nonlinear form. */
  check(states: readonly StageState[]): void;
}

/** Turns a weak form into the system of each slab. */
export class Assembler {
  readonly isLinear: boolean;
  private readonly whole: Sites<CompiledIntegrand>;
  private readonly rateOnly: Sites<CompiledIntegrand>;
  private readonly matrices = new MatrixAssembly();
  private readonly vectors: VectorAssembly;

  constructor({ residual, requirements = [] }: Omit<WeakForm, 'fields'>, layout: Layout) {
    const inDoubt = requirements.filter(
      ({ holds }) => holds.kind !== 'constant' || holds.value === 0,
    );
    this.isLinear =
      residual.every(({ integrand }) => isLinear(integrand)) &&
      symbolsOf(
        inDoubt.map(({ holds }) => holds),
        'trial',
      ).size === 0;
    this.vectors = new VectorAssembly(layout);
    this.whole = buildSites(layout, [...residual, ...inDoubt], (site, own) =>
      compile(
        integrandAt(residual, site),
        inDoubt.filter(({ measure }) => covers(measure, site)),
        own,
      ),
    );
    this.rateOnly = buildSites(layout, residual, (site, own) =>
      compile(rateTerms(integrandAt(residual, site)), [], own),
    );
  }

  /** The names of the boundaries that it has integrated over. */
  get namesMet(): string[] {
    return this.whole.phases.flatMap(({ names }) => names);
  }

  /** Whether the form has integrals over the faces of a phase. */
  couplesLinks(phase: number): boolean {
    return this.whole.phases[phase].faces !== undefined;
  }

  slab(unknowns: Unknowns, stages: readonly PlacedStage[], step: number, warn: Warn): SlabAssembly {
    const sites = stages.map(({ rateOnly }) => (rateOnly ? this.rateOnly : this.whole));
    const phases = unknowns.phases.map(({ layout, slabMesh, linkCount }, phase) => {
      const instants = stages.map(({ instant }) => instantOf(instant, phase));
      return {
        layout,
        slabMesh,
        linkCount,
        firstGroup: unknowns.firstGroup(phase),
        stages: instants.map((instant, stage) => ({
          instant,
          integrands: sites[stage].phases[phase],
        })),
        pieces: sortPieces(
          layout,
          slabMesh,
          instants.map(({ cut }) => cut),
        ),
      };
    });
    const slab: SlabTerms = {
      unknowns,
      stages,
      phases,
      onInterface: sites.map((own) => own.interface),
      step,
      warn,
    };
    const { matrices, vectors } = this;
    const terms = (kind: VectorKind, states: readonly StageState[]): VectorTerm[] =>
      states.map((state, stage) => ({ ...state, stage, kind }));
    const isWhole = ({ stage }: VectorTerm): boolean => !stages[stage].rateOnly;
    const zeros = stages.map(() => ({ value: ZERO_STATE, rate: ZERO_STATE }));
    return {
      matrix: ({ transient = false, states } = {}) => matrices.assemble(slab, transient, states),
      load() {
        const loads = terms('load', zeros).filter(isWhole);
        // One instant of a slab is enough for warnings, and spares the others rules that only those need.
        return vectors.assemble(
          slab,
          loads.map((term, k) =>
            k === loads.length >> 1 ? { ...term, kind: 'watchedLoad' } : term,
          ),
        );
      },
      addMemory(levels, load) {
        const pasts = stages.map(({ value, rate }) => ({
          value: combinePast(value.past, levels),
          rate: combinePast(rate.past, levels),
        }));
        const responses = terms('response', pasts).filter(
          ({ value, rate }) => !isZeroState(value) || !isZeroState(rate),
        );
        return vectors.assemble(slab, responses, { base: load });
      },
      defect: (states, solution) =>
        vectors.assemble(slab, terms('residual', states), {
          extended: unknowns.penalties.length > 0 ? unknowns.extend(solution) : [],
        }),
      check: (states) => void vectors.assemble(slab, terms('checks', states).filter(isWhole)),
    };
  }
}

function compile(
  integrand: Expression,
  requirements: readonly Requirement[],
  layout: Layout,
): CompiledIntegrand | undefined {
  if (isZero(integrand) && requirements.length === 0) return undefined;
  return new CompiledIntegrand(integrand, requirements, layout);
}

function sortPieces(
  layout: Layout,
  { pieceToCell, splitCells }: SlabMesh,
  cuts: readonly Cut[],
): PhaseTerms['pieces'] {
  const { bulk, rest } = splitBulk(layout, cuts, pieceToCell, splitCells.keys());
  return { bulk, sites: bulkSites(bulk), ...splitStill(cuts, pieceToCell, rest) };
}
