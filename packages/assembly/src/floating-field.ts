import {
  formatNumber,
  formatPoint,
  inputError,
  type Expression,
  type Field,
  type Integral,
  type Penalty,
  type Space,
  type Warn,
  type WeakForm,
} from '@slabwise/core';
import { apply, constant, differentiate, substitute, sum } from '@slabwise/expression';
import { dofsOf, type SlabMesh } from '@slabwise/fe-spaces';
import { DisjointSets, type Place } from '@slabwise/fe-spaces/internal';
import { cellCentre } from '@slabwise/mesh';
import { subtract, times } from './form/algebra.js';
import { fieldComponents } from './form/define-equation.js';
import { cells, inPhase, integral, phaseOf } from './form/measures.js';
import { highestOrder, NORMALS, parseSymbol } from './form/symbols.js';
import { Functionals } from './functional.js';
import type { Layout } from './layout.js';
import { instantOf, type Phases } from './phases.js';
import { ZERO_STATE, type State } from './state.js';

/** The data may miss their balance by these shares, with no warning and with no error. */
const [QUIET_IMBALANCE, LARGEST_IMBALANCE] = [1e-3, 0.2];
/** The share of a flux along a boundary that may seem to cross it, since normals are not exact. */
const NORMAL_ERROR = 1e-3;

/** A connected part of the domain in which nothing fixes a field's level. */
export interface Pool {
  readonly pieces: readonly number[];
  holds(place: Place): boolean;
}

/** A field that the form fixes only up to a constant, such as the pressure in a closed vessel. */
export class FloatingField {
  private readonly phase: number;
  private readonly anchorArea: Functionals;
  /** The residual against the constant test function, and the size of its terms. */
  private readonly balance: Functionals;
  /** The integral of the field, less that of the exact solution; and the volume. */
  private readonly offset: Functionals;

  constructor(
    private readonly field: Field,
    { residual }: WeakForm,
    layout: Layout,
  ) {
    const [value] = fieldComponents(field, layout.mesh.dimension);
    const domain = inPhase(phaseOf(field), cells);
    const net = residual.map(({ measure, integrand }) =>
      integral(measure, againstConstant(integrand, field)),
    );
    this.phase = phaseOf(field) === 'inside' ? 0 : 1;
    this.anchorArea = new Functionals(
      [field.anchors!.map((measure) => integral(measure, 1))],
      layout,
    );
    this.balance = new Functionals([net, net.map(magnitude)], layout);
    this.offset = new Functionals(
      [[integral(domain, subtract(value, field.exact?.[0] ?? 0))], [integral(domain, 1)]],
      layout,
    );
  }

  /** `instants` are those at which the form is integrated. It checks that the data allow a solution. */
  pools(slabMesh: SlabMesh, instants: readonly Phases[], step: number, warn: Warn): Pool[] {
    const { pieceToComponent, components } = connectedComponents(slabMesh);
    const pools = components
      .map((pieces, component) => ({
        pieces,
        holds: ({ instant, cell, part }: Place) =>
          instants.some((phases) => instant === instantOf(phases, this.phase)) &&
          pieceToComponent[slabMesh.pieceOf(instant, cell, part)] === component,
      }))
      .filter(({ holds }) =>
        instants.every(
          (phases) => this.anchorArea.evaluate(phases, ZERO_STATE, step, holds)[0] === 0,
        ),
      );
    for (const pool of pools) this.checkBalance(pool, slabMesh, instants.at(-1)!, step, warn);
    return pools;
  }

  /** Holds one node of a pool at zero. That changes nothing else, since the data balance. */
  pin({ pieces }: Pool, space: Space, weight: (piece: number) => number): Penalty {
    const { mesh, pieceToCell, pieceToFraction } = space.active;
    const largest = pieces.reduce((most, piece) => Math.max(most, pieceToFraction[piece]), 0);
    const fullest = pieces.filter((piece) => pieceToFraction[piece] === largest);
    const piece = fullest[fullest.length >> 1];
    const scale = weight(piece) * mesh.form(pieceToCell[piece]).size ** (mesh.dimension - 2);
    return { dofs: dofsOf(space, piece).slice(0, 1), matrix: Float64Array.of(1), scale };
  }

  /** Shifts the field's `values`, which are those of `state`, to the right mean at an instant. */
  level(pool: Pool, space: Space, phases: Phases, state: State, values: Float64Array): void {
    const [offset, volume] = this.offset.evaluate(phases, state, Infinity, pool.holds);
    if (volume === 0) return;
    const dofs = new Set(pool.pieces.flatMap((piece) => [...dofsOf(space, piece)]));
    for (const dof of dofs) values[dof] -= offset / volume;
  }

  private checkBalance(
    pool: Pool,
    { mesh, pieceToCell }: SlabMesh,
    phases: Phases,
    step: number,
    warn: Warn,
  ): void {
    const [net, gross] = this.balance.evaluate(phases, ZERO_STATE, step, pool.holds);
    if (Math.abs(net) <= QUIET_IMBALANCE * gross) return;
    const point = new Float64Array(mesh.dimension);
    cellCentre(mesh, pieceToCell[pool.pieces[pool.pieces.length >> 1]], point);
    const message =
      `at t = ${formatNumber(phases.time)}, the part of the domain near ${formatPoint(point)} is closed, so as much must flow out as in. ` +
      `The data miss that by ${formatNumber(Math.abs(net))}, of ${formatNumber(gross)} in all. Balance them, or leave part of the boundary open.`;
    if (Math.abs(net) > LARGEST_IMBALANCE * gross)
      throw inputError(message, { path: ['boundary'], code: 'equation', time: phases.time });
    warn(`imbalance-${this.field.name}`, message);
  }
}

/** With the field's test function 1, and all other fields and test functions 0. */
function againstConstant(integrand: Expression, field: Field): Expression {
  return substitute(integrand, (name) => {
    const symbol = parseSymbol(name);
    if (!symbol) return undefined;
    const isOwn =
      symbol.role === 'test' && symbol.field === field.name && symbol.phase === phaseOf(field);
    return constant(isOwn && highestOrder([symbol]) === 0 ? 1 : 0);
  });
}

function magnitude({ measure, integrand }: Integral): Integral {
  const sensitivity = sum(...NORMALS.map((name) => apply('abs', differentiate(integrand, name))));
  return integral(measure, apply('abs', integrand), times(NORMAL_ERROR, sensitivity));
}

function connectedComponents({ pieceCount, links }: SlabMesh): {
  pieceToComponent: Int32Array;
  components: number[][];
} {
  const sets = new DisjointSets(pieceCount);
  for (let link = 0; link < links.count; link++)
    sets.join(links.piece[link], links.neighbour[link]);
  const { itemToSet, count } = sets.number();
  const components = Array.from({ length: count }, (): number[] => []);
  itemToSet.forEach((component, piece) => components[component].push(piece));
  return { pieceToComponent: itemToSet, components };
}
