import { restrict } from '@slabwise/fe-spaces';
import type { NodeGroups } from '@slabwise/sparse';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { Layout } from './layout.js';
import { visitLink, visitPiece, type RuleVisitor } from './patches.js';
import type { SlabTerms, StageTerms } from './slab-terms.js';
import { LocalState, type State } from './state.js';

/** A stage's share of a right-hand side: its load, or its response to known fields. */
export interface VectorTerm {
  readonly stage: StageTerms;
  readonly program: 'load' | 'response';
  readonly value: State;
  readonly rate: State;
}

/** Minus the sum of some terms, tested with the slab's free functions. */
export function assembleVector(slab: SlabTerms, terms: readonly VectorTerm[]): Float64Array {
  const { constraints, slabMesh, linkCount } = slab.unknowns;
  const blockSize = slab.stages[0].test.length;
  const dofCount = constraints.starts.length - 1;
  const total = new Float64Array(dofCount * blockSize);
  const spatial = new Float64Array(dofCount);
  const [onCells, onFaces] = [
    new Workspace(slab.layout),
    linkCount > 0 ? new Workspace(slab.layout.twoSided) : undefined,
  ];
  for (const term of terms) {
    for (const translates of slab.pieces.bulk) addBulk(slab, term, translates, onCells, spatial);
    addItems(slab, term, visitPiece, slab.pieces.rest, 0, onCells, spatial);
    if (onFaces && term.stage.integrands.faces?.[term.program].isEmpty === false) {
      addItems(
        slab,
        term,
        visitLink,
        slabMesh.links.piece.keys(),
        slabMesh.pieceCount,
        onFaces,
        spatial,
      );
    }
    subtractInTime(total, term.stage.test, spatial);
    spatial.fill(0);
  }
  return restrict(constraints, total, blockSize);
}

class Workspace {
  readonly value: LocalState;
  readonly rate: LocalState;
  /** [node][cell]. It is zero between uses. */
  readonly local: Float64Array;

  constructor(layout: Layout) {
    this.value = new LocalState(layout);
    this.rate = new LocalState(layout);
    this.local = new Float64Array(layout.size * layout.capacity);
  }
}

function addBulk(
  { unknowns, step, warn }: SlabTerms,
  term: VectorTerm,
  pieces: Int32Array,
  { value, rate, local }: Workspace,
  spatial: Float64Array,
): void {
  const program = term.stage.integrands.cells?.[term.program];
  if (!program || program.isEmpty) return;
  const sample = program.samples.bulk;
  const buffer = new Int32Array(sample.width);
  sample.step = step;
  sample.time = term.stage.time;
  for (let from = 0; from < pieces.length; from += sample.width) {
    const cells = buffer.subarray(0, Math.min(sample.width, pieces.length - from));
    for (let k = 0; k < cells.length; k++)
      cells[k] = unknowns.slabMesh.pieceToCell[pieces[from + k]];
    sample.load(cells);
    if (term.program === 'response') {
      value.gatherWhole(term.value, term.stage.instant, cells);
      rate.gatherWhole(term.rate, term.stage.instant, cells);
    }
    program.add(sample, value, rate, local, warn);
    for (let k = 0; k < cells.length; k++)
      moveToDofs(unknowns.groups, pieces[from + k], local, k, cells.length, spatial);
  }
}

function addItems(
  { unknowns, step, warn }: SlabTerms,
  term: VectorTerm,
  visit: typeof visitPiece<CompiledIntegrand>,
  items: Iterable<number>,
  firstGroup: number,
  { value, rate, local }: Workspace,
  spatial: Float64Array,
): void {
  let group = 0;
  const addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
    const program = integrand[term.program];
    if (program.isEmpty) return;
    const sample = program.samples.rule;
    if (term.program === 'response') {
      value.gather(term.value, places);
      rate.gather(term.rate, places);
    }
    sample.step = step;
    for (let from = 0; sample.load(places, rule, from); from += sample.count)
      program.add(sample, value, rate, local, warn);
    moveToDofs(unknowns.groups, group, local, 0, 1, spatial);
  };
  for (const item of items) {
    group = firstGroup + item;
    visit(unknowns.slabMesh, item, term.stage.instant, term.stage.integrands, addRule);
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

function subtractInTime(total: Float64Array, test: readonly number[], spatial: Float64Array): void {
  test.forEach((weight, a) => {
    for (let dof = 0; dof < spatial.length; dof++)
      total[dof * test.length + a] -= weight * spatial[dof];
  });
}
