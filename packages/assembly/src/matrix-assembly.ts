import type { SparseMatrix } from '@slabwise/core';
import { MatrixSum } from '@slabwise/sparse/internal';
import type { Translates } from './bulk.js';
import { BulkMatrices } from './bulk-matrices.js';
import { totalCouplings } from './couplings.js';
import { FormCache } from './form-cache.js';
import { Integrator, type Visit } from './integrator.js';
import type { Layout } from './layout.js';
import { visitCell, visitLink } from './patches.js';
import type { PhaseTerms, SlabTerms, StageState } from './slab-terms.js';

/** The items that have one matrix. The first stands for all. */
type Family = Int32Array | number[];

/** What to integrate of one kind of item: pieces, links or couples. */
interface Plan {
  readonly layout: Layout;
  readonly firstGroup: number;
  readonly families: readonly Family[];
  readonly singles: readonly Family[];
  readonly visit: Visit;
}

/** Assembles slabs' matrices, in a workspace that it keeps from one to the next. */
export class MatrixAssembly {
  private readonly reusedSum = new MatrixSum();
  private readonly keyToIntegrator = new Map<string, Integrator>();
  private readonly layoutToBulk = new Map<Layout, BulkMatrices>();

  /** A nonlinear form needs the state at each stage. */
  assemble(slab: SlabTerms, transient: boolean, states: readonly StageState[] = []): SparseMatrix {
    const sum = transient ? this.reusedSum : new MatrixSum();
    const { unknowns, stages, phases } = slab;
    const plans = [
      ...phases.map(planPieces),
      ...phases.filter(({ linkCount }) => linkCount > 0).map(planLinks),
      ...(unknowns.couples ? [planCouples(slab)] : []),
    ];
    const allFamilies = plans.flatMap(({ families, firstGroup }) =>
      families.map((items) => ({ items, firstGroup })),
    );
    sum.start(unknowns.constraints, unknowns.groups, stages[0].test.length, allFamilies);

    let family = 0;
    for (const { layout, firstGroup, families, singles, visit } of plans) {
      const integrator = this.integrator(layout, slab);
      integrator.start(slab, states);
      integrator.each(
        families.map((items) => items[0]),
        visit,
        (matrix) => {
          sum.load(matrix);
          sum.addToFamily(family++);
        },
      );
      for (const items of singles) {
        integrator.each(items, visit, (matrix, item) => {
          sum.load(matrix);
          sum.add(firstGroup + item);
        });
      }
    }
    for (const phase of phases) {
      for (const translates of bulkFor('batches', phase))
        this.bulk(phase.layout).each(slab, phase, translates, states, (matrices, items) =>
          sum.addEach(matrices, items, phase.firstGroup),
        );
    }
    // A penalty is integrated in time like the spatial terms. It acts on the unknown functions alone,
    // which is consistent because it vanishes on each smooth function separately.
    sum.addProducts(unknowns.penalties, totalCouplings(stages).valueCoupling);
    return sum.finish();
  }

  private bulk(layout: Layout): BulkMatrices {
    if (!this.layoutToBulk.has(layout)) this.layoutToBulk.set(layout, new BulkMatrices(layout));
    return this.layoutToBulk.get(layout)!;
  }

  private integrator(layout: Layout, slab: SlabTerms): Integrator {
    const key = [...layout.phases, slab.stages.length, slab.stages[0].test.length].join();
    if (!this.keyToIntegrator.has(key)) this.keyToIntegrator.set(key, new Integrator(layout, slab));
    return this.keyToIntegrator.get(key)!;
  }
}

/** The kinds of whole cells that have one matrix for all, those that are integrated in batches, or the others. */
function bulkFor(
  way: 'families' | 'batches' | 'singles',
  { layout, stages, pieces }: PhaseTerms,
): Translates[] {
  return pieces.bulk.filter((translates) => {
    const areAlike = stages.every(
      ({ integrands }) =>
        integrands.cells?.uniform !== false &&
        !translates.kind.walls.some(({ names }) => integrands.boundary(names)?.dependsOnPosition),
    );
    return (
      way ===
      (areAlike ? 'families' : BulkMatrices.suits(layout, translates) ? 'batches' : 'singles')
    );
  });
}

function planPieces(terms: PhaseTerms): Plan {
  const { layout, slabMesh, stages, firstGroup, pieces } = terms;
  const { pieceToCell } = slabMesh;
  const visit: Visit = (piece, stage, addRule) =>
    visitCell(
      stages[stage].instant,
      pieceToCell[piece],
      stages[stage].integrands,
      addRule,
      slabMesh,
      piece,
    );
  return {
    layout,
    firstGroup,
    visit,
    families: bulkFor('families', terms).map(({ items }) => items),
    singles: [...bulkFor('singles', terms).map(({ items }) => items), pieces.still, pieces.moving],
  };
}

function planLinks({ layout, slabMesh, stages, firstGroup }: PhaseTerms): Plan {
  const { links, pieceCount, pieceToCell, pieceToFraction, mesh } = slabMesh;
  const uniform = stages.every(({ integrands }) => integrands.faces?.uniform ?? true);
  const families: Family[] = [];
  const singles: number[] = [];
  const shared = new FormCache(() => new FormCache(() => new Map<number, number[]>()));
  for (let link = 0; link < links.count; link++) {
    const [near, far] = [links.piece[link], links.neighbour[link]];
    if (uniform && pieceToFraction[near] === 1 && pieceToFraction[far] === 1)
      join(
        shared.get(mesh.form(pieceToCell[near])).get(mesh.form(pieceToCell[far])),
        links.face[link],
        link,
        families,
      );
    else singles.push(link);
  }
  return {
    layout: layout.twoSided,
    firstGroup: firstGroup + pieceCount,
    families,
    singles: [singles],
    visit: (link, stage, addRule) =>
      visitLink(slabMesh, link, stages[stage].instant, stages[stage].integrands, addRule),
  };
}

function planCouples({ unknowns, phases, stages, onInterface }: SlabTerms): Plan {
  const couples = unknowns.couples!;
  return {
    layout: phases[0].layout.interface!,
    firstGroup: unknowns.firstGroup(phases.length),
    families: [],
    singles: [[...couples.keys()]],
    visit(couple, stage, addRule) {
      for (const { places, rule } of couples[couple].timeToPatches.get(stages[stage].time) ?? [])
        if (onInterface[stage]) addRule(onInterface[stage], places, rule);
    },
  };
}

function join<Key>(
  keyToFamily: Map<Key, number[]>,
  key: Key,
  item: number,
  families: Family[],
): void {
  if (keyToFamily.has(key)) keyToFamily.get(key)!.push(item);
  else families.push(keyToFamily.set(key, [item]).get(key)!);
}
