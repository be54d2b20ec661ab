import type { Instant } from '@slabwise/fe-spaces';
import { addNodalValues, type DiscreteField } from '@slabwise/fe-spaces/internal';
import type { Layout } from './layout.js';
import type { BulkSample } from './samples/bulk-sample.js';
import type { PlaceSample } from './samples/sample.js';
import type { State } from './state.js';

/** Work space for a state and its rate on each layout. */
export class LocalStates {
  private readonly layoutToPair = new Map<Layout, Record<'value' | 'rate', LocalState>>();

  on(layout: Layout): Record<'value' | 'rate', LocalState> {
    let pair = this.layoutToPair.get(layout);
    if (!pair)
      this.layoutToPair.set(
        layout,
        (pair = { value: new LocalState(layout), rate: new LocalState(layout) }),
      );
    return pair;
  }
}

/** The nodal values of a state on some cells. */
export class LocalState {
  /** The offset of [node][cell] in the layout's arena. */
  readonly nodal: number;
  initialWeight = 0;

  constructor(private readonly layout: Layout) {
    this.nodal = layout.arena.allocate(layout.size * layout.capacity);
  }

  /** On the places of a batch of rules. */
  gather(state: State, { places, width }: PlaceSample): void {
    const { values } = this.layout.arena;
    this.clear(state, width);
    for (const { weight, slots } of state.terms) {
      for (const { stateIndex, offset, side } of this.layout.slots) {
        const out = this.nodal + offset * width;
        for (let k = 0; k < width; k++)
          addNodalValues(slots[stateIndex], places[k][side], weight, values, out + k, width);
      }
    }
  }

  /** It copies the state's functions to the layout's scratch room, which the caller clears. */
  gatherWhole(state: State, instant: Instant, sample: BulkSample): void {
    this.clear(state, sample.width);
    for (const { weight, slots } of state.terms) {
      for (const { stateIndex, offset } of this.layout.slots)
        this.addOnCells(
          this.nodal + offset * sample.width,
          weight,
          slots[stateIndex],
          instant,
          sample,
        );
    }
  }

  private addOnCells(
    out: number,
    weight: number,
    field: DiscreteField,
    instant: Instant,
    { cells, origins, width }: BulkSample,
  ): void {
    const { arena, scratch } = this.layout;
    const cellToPiece = onlyPieces(field.active);
    const skipped = arena.kernels.addCellValues(
      out,
      weight,
      scratch.copyOf(field.values),
      2 * scratch.copyOf(field.pieceToDofs),
      field.element.size,
      2 * scratch.copyOf(cellToPiece),
      origins.cells,
      width,
    );
    for (let k = 0; skipped > 0 && k < width; k++) {
      if (cellToPiece[cells[k]] < 0)
        addNodalValues(
          field,
          { instant, cell: cells[k], part: 0 },
          weight,
          arena.values,
          out + k,
          width,
        );
    }
  }

  private clear(state: State, width: number): void {
    this.initialWeight = state.initialWeight;
    this.layout.arena.values.fill(0, this.nodal, this.nodal + this.layout.size * width);
  }
}

/** Only a cache. */
const piecesToOnly = /* @__PURE__ */ new WeakMap<object, Int32Array>();

/** Each cell's piece, or -1 unless it has just one. */
function onlyPieces(active: DiscreteField['active']): Int32Array {
  if (active.splitCells.size === 0) return active.cellToFirstPiece;
  if (!piecesToOnly.has(active)) {
    const cellToPiece = active.cellToFirstPiece.slice();
    for (const cell of active.splitCells.keys()) cellToPiece[cell] = -1;
    piecesToOnly.set(active, cellToPiece);
  }
  return piecesToOnly.get(active)!;
}
