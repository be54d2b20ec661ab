import type { Constraints, Space } from '@slabwise/core';
import type { Aggregates } from './aggregates.js';
import { hierarchicalModes, nodalModes } from './modes.js';
import { Sources } from './sources.js';

/**
 * From this order, the free values on extrapolated roots are coefficients of hierarchical modes.
 * The space is the same. But each nodal function holds the highest power, so their extensions are
 * huge and cancel only to round-off, whereas a smooth function has little of the huge modes.
 */
const LEAST_MODAL_ORDER = 4;
/** A node in line with a root's nodes has weights that are zero but for round-off. */
const NEGLIGIBLE_WEIGHT = 1e-14;

type Rows = Pick<Constraints, 'starts' | 'columns' | 'weights'>;

/**
 * The paper's extension operator. The DOFs of roots are free. Any other takes the value at its node
 * of the polynomial of a root: the nearest among those of its pieces.
 */
export function extension(space: Space, aggregates: Aggregates): Constraints {
  const { element, dofCount } = space;
  const modal = element.order >= LEAST_MODAL_ORDER;
  const dofToFree = new Int32Array(dofCount).fill(-1);
  const freeToDof = new Int32Array(dofCount);
  const freeCount = numberFreeDofs(space, aggregates.pieceToRoot, dofToFree, freeToDof);
  const sources = new Sources(space, modal ? dofCount : dofCount - freeCount);
  sources.addNearest(aggregates, dofToFree);
  if (modal) sources.includeRoots();
  const table = new Float64Array(sources.count * element.size);
  (modal ? hierarchicalModes : nodalModes)(element)(sources.referencePoints(), table);

  const entries = dofCount - sources.count + table.length;
  const starts = new Int32Array(dofCount + 1);
  const columns = new Int32Array(entries);
  const weights = new Float64Array(entries);
  writeRows({ starts, columns, weights }, space, dofToFree, sources, table);
  return {
    freeToDof: freeToDof.subarray(0, freeCount),
    starts,
    columns: columns.subarray(0, starts[dofCount]),
    weights: weights.subarray(0, starts[dofCount]),
    modal,
  };
}

/** Gives their count. */
function numberFreeDofs(
  { element: { size }, pieceToDofs }: Space,
  pieceToRoot: Int32Array,
  dofToFree: Int32Array,
  freeToDof: Int32Array,
): number {
  let count = 0;
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    if (pieceToRoot[piece] !== piece) continue;
    for (let k = piece * size, end = k + size; k < end; k++) {
      const dof = pieceToDofs[k];
      if (dofToFree[dof] >= 0) continue;
      freeToDof[count] = dof;
      dofToFree[dof] = count++;
    }
  }
  return count;
}

/** `table` has the values of the root's functions for each source. */
function writeRows(
  { starts, columns, weights }: Rows,
  { element: { size }, pieceToDofs }: Space,
  dofToFree: Int32Array,
  { dofToSlot, roots }: Sources,
  table: Float64Array,
): void {
  for (let dof = 0, next = 0; dof < dofToFree.length; starts[++dof] = next) {
    const slot = dofToSlot[dof] - 1;
    if (slot < 0) {
      columns[next] = dofToFree[dof];
      weights[next++] = 1;
      continue;
    }
    const negligible = NEGLIGIBLE_WEIGHT * largestMagnitude(table, slot * size, size);
    for (let i = 0, first = roots[slot] * size; i < size; i++) {
      const weight = table[slot * size + i];
      if (Math.abs(weight) <= negligible) continue;
      columns[next] = dofToFree[pieceToDofs[first + i]];
      weights[next++] = weight;
    }
  }
}

function largestMagnitude(values: Float64Array, start: number, length: number): number {
  let largest = 0;
  for (let k = start; k < start + length; k++) {
    if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  }
  return largest;
}
