import { CellStatus, type Cut } from '@slabwise/core';
import { sum } from './cell/parts.js';

export interface DomainMeasures {
  readonly volume: number;
  /** The length or area of `all`, and of each other name that some boundary has. */
  readonly boundary: Record<string, number>;
  readonly cells: { readonly interior: number; readonly cut: number; readonly exterior: number };
}

export function measureDomain(cut: Cut): DomainMeasures {
  const nameToMeasure = new Map([['all', 0]]);
  const counts = [0, 0, 0];
  let volume = 0;
  // Kahan's sum, since millions of equal terms would round the same way.
  let lost = 0;
  for (let cell = 0; cell < cut.mesh.cellCount; cell++) {
    counts[cut.status[cell]]++;
    for (const part of cut.parts(cell)) {
      const next = volume + (part.volume + lost);
      lost = part.volume + lost - (next - volume);
      volume = next;
      for (const { names, weights } of part.boundaries) {
        const measure = sum(weights);
        for (const name of names) nameToMeasure.set(name, (nameToMeasure.get(name) ?? 0) + measure);
      }
    }
  }
  return {
    volume,
    boundary: Object.fromEntries(nameToMeasure),
    cells: {
      interior: counts[CellStatus.interior],
      cut: counts[CellStatus.cut],
      exterior: counts[CellStatus.exterior],
    },
  };
}
