import { CellStatus } from '@slabwise/core';
import type { Instant } from './instant.js';

/** A cell's history has the bit 1 << status for each status that it takes. */
export const ONCE_OUTSIDE = 1 << CellStatus.exterior;
export const ONCE_WHOLE = 1 << CellStatus.interior;
export const ONCE_CUT = 1 << CellStatus.cut;

const LOW_BITS = 0x01010101;

export function historyOf(instants: readonly Instant[]): Uint8Array {
  const { cellCount } = instants[0].cut.mesh;
  const history = new Int32Array(Math.ceil(cellCount / 4));
  const words = new Int32Array(history.length);
  const bytes = new Uint8Array(words.buffer);
  for (const { cut } of instants) {
    bytes.set(cut.status);
    addStatus(history, words);
  }
  return new Uint8Array(history.buffer, 0, cellCount);
}

/** Four cells at a time: for s up to 2, 1 << s is 1 + s + (s >> 1). */
function addStatus(history: Int32Array, words: Int32Array): void {
  for (let at = 0; at < history.length; at++) {
    history[at] |= LOW_BITS + words[at] + ((words[at] >> 1) & LOW_BITS);
  }
}

/** The cells that are neither always whole nor always outside. */
export function changingCells(history: Uint8Array): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < history.length; cell++) {
    if (history[cell] > ONCE_WHOLE) cells.push(cell);
  }
  return cells;
}
