import { CellStatus } from '@slabwise/core';
import { DisjointSets } from './disjoint-sets.js';
import type { Instant } from './instant.js';
import { trackPart } from './part-tracking.js';
import { summarise } from './summary.js';

/** A cell's pieces, numbered from 0. */
export interface CellPieces {
  readonly count: number;
  /** Indexed by instant, then by part. */
  readonly partToPiece: readonly Int32Array[];
}

/**
 * Groups the parts that a cell has at successive instants into components in space and time.
 * Gives nothing in the usual case that there is just one.
 */
export function splitCell(instants: readonly Instant[], cell: number): CellPieces | undefined {
  return isPlainlyOnePiece(instants, cell) ? undefined : followParts(instants, cell);
}

function followParts(instants: readonly Instant[], cell: number): CellPieces | undefined {
  const starts = [0];
  for (const { cut } of instants) starts.push(starts.at(-1)! + cut.parts(cell).length);
  const sets = new DisjointSets(starts.at(-1)!);
  const follow = (from: number, to: number): void => {
    for (let part = 0; part < starts[from + 1] - starts[from]; part++) {
      const target = trackPart(instants[from], instants[to], cell, part);
      if (target >= 0) sets.join(starts[from] + part, starts[to] + target);
    }
  };
  // Forwards finds the parts that merge, and backwards those that split.
  for (let k = 1; k < instants.length; k++) {
    follow(k - 1, k);
    follow(k, k - 1);
  }
  const { itemToSet, count } = sets.number();
  if (count === 1) return undefined;
  return {
    count,
    partToPiece: instants.map((_, k) => itemToSet.subarray(starts[k], starts[k + 1])),
  };
}

const summary = /* @__PURE__ */ new Float64Array(4);

/** False also if successive parts face opposite ways, as the two banks of a passing gap do. */
function isPlainlyOnePiece(instants: readonly Instant[], cell: number): boolean {
  let wasCut = false;
  for (let k = 0; k < instants.length; k++) {
    const { cut } = instants[k];
    if (cut.status[cell] === CellStatus.interior) wasCut = false;
    if (cut.status[cell] !== CellStatus.cut) continue;
    const x = summary[1];
    const y = summary[2];
    const z = summary[3];
    if (!summarise(cut, cell, summary)) return false;
    if (wasCut && !(x * summary[1] + y * summary[2] + z * summary[3] > 0)) return false;
    wasCut = true;
  }
  return true;
}
