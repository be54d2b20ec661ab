import {
  findCouples,
  FloatingField,
  instantOf,
  PenaltyWeights,
  statesOf,
  Unknowns,
  type Layout,
  type PhaseSpaces,
  type Phases,
  type Pool,
  type SlabFunctions,
  type State,
} from '@slabwise/assembly/internal';
import {
  formatNumber,
  inputError,
  type Expression,
  type Field,
  type Space,
  type Stabilised,
} from '@slabwise/core';
import { SlabMesh } from '@slabwise/fe-spaces';
import type { Discretisation, PlannedSlab } from './discretisation.js';

/** A slab's unknowns, and the way from a solution of its system to its functions. */
export interface SlabUnknowns {
  readonly unknowns: Unknowns;
  functions(solution: Float64Array): SlabFunctions;
}

/** Builds each field's space on each slab, and stabilises it. */
export class SlabSpaces {
  private readonly fieldToWeights = new Map<Field, PenaltyWeights>();
  private readonly fieldToFloating = new Map<Field, FloatingField>();

  /** By default, each field has the weight that its equation gives it. */
  constructor(
    private readonly discretisation: Discretisation,
    weight?: Expression,
  ) {
    const { layout, form } = discretisation;
    for (const own of layout.byPhase) {
      for (const field of own.fields) {
        this.fieldToWeights.set(field, new PenaltyWeights(weight ?? field.weight, own));
        if (field.anchors && !weight)
          this.fieldToFloating.set(field, new FloatingField(field, form, layout));
      }
    }
  }

  /** The pieces of each phase. */
  meshes({ plan, end }: PlannedSlab): SlabMesh[] {
    const { layout, timeline } = this.discretisation;
    const own = [...plan.stages.map(({ time }) => time), end].map((time) => timeline.at(time));
    const reach = (plan.reach ?? []).map((time) => timeline.at(time));
    const meshes = layout.byPhase.map((_, phase) => {
      const ofPhase = (instants: Phases[]): Phases[] =>
        instants.map((phases) => instantOf(phases, phase));
      return new SlabMesh(ofPhase(own), ofPhase(reach));
    });
    if (meshes[0].pieceCount > 0) return meshes;
    throw inputError(
      `the domain is empty, or lies outside the mesh, at t = ${formatNumber(end)}. Move it, enlarge the mesh, or check that they use the same unit of length.`,
      { path: ['domain'], time: end },
    );
  }

  /** A weight that depends on the fields takes them from `before`. */
  unknowns(slab: PlannedSlab, meshes = this.meshes(slab), before?: State): SlabUnknowns {
    const { layout, timeline, assembler, simulation } = this.discretisation;
    const instants = slab.plan.stages.map(({ time }) => timeline.at(time));
    const floating: { field: FloatingField; slot: number; space: Space; pools: Pool[] }[] = [];
    const phases = layout.byPhase.map((own: Layout, phase): PhaseSpaces => {
      const slabMesh = meshes[phase];
      const spaces = own.elements.map((element) => simulation.space.build(slabMesh, element));
      const stabilised = spaces.map((space, table): Stabilised => {
        const weights = this.fieldToWeights.get(own.fields[table])!;
        const weight = (piece: number): number => weights.on(slabMesh, piece, slab.step, before);
        const result = this.stabilise(slab, space, weight);
        const field = this.fieldToFloating.get(own.fields[table]);
        if (!field) return result;
        const pools = field.pools(
          slabMesh,
          [...instants, timeline.at(slab.end)],
          slab.step,
          this.discretisation.log.warn,
        );
        floating.push({
          field,
          space,
          pools,
          slot: own.slots.find((slot) => slot.table === table)!.stateIndex,
        });
        const pins = pools.map((pool) => field.pin(pool, space, weight));
        return { ...result, penalties: [...(result.penalties ?? []), ...pins] };
      });
      const linkCount = assembler.couplesLinks(phase) ? slabMesh.links.count : 0;
      return { layout: own, slabMesh, spaces, stabilised, linkCount };
    });
    const unknowns = new Unknowns(phases, layout.interface && findCouples(meshes, instants));
    return {
      unknowns,
      functions(solution) {
        const functions = unknowns.functions(solution);
        for (const { field, slot, space, pools } of floating) {
          statesOf(functions, layout, (time) => timeline.at(time)).forEach((state, k) => {
            for (const pool of pools)
              field.level(pool, space, timeline.at(slab.end), state, functions.values[k][slot]);
          });
        }
        return functions;
      },
    };
  }

  private stabilise(
    { plan, end, step }: PlannedSlab,
    space: Space,
    weight: (piece: number) => number,
  ): Stabilised {
    const { simulation, log } = this.discretisation;
    const extended = !!simulation.domain?.moving && (plan.reach ?? []).some((time) => time > end);
    const stabilised = simulation.stabilisation.stabilise({
      space,
      step,
      weight,
      extended,
      warn: log.warn,
    });
    log.record(stabilised.statistics);
    return stabilised;
  }
}
