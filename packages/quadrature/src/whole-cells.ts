import type { Mesh, Part } from '@slabwise/core';
import { wallRules } from './cell-rules.js';
import { isAtWall } from './cell/cell-geometry.js';

/** The parts of the cells that no surface comes near. They are the same objects in every cut. */
export class WholeCells {
  /** One more than a place in `known`, or 0 if not yet known. */
  private readonly cellToEntry: Int32Array;
  private readonly known: (readonly Part[])[] = [];
  private readonly volumeToEntry = new Map<number, number>();

  constructor(
    private readonly mesh: Mesh,
    private readonly degree: number,
  ) {
    this.cellToEntry = new Int32Array(mesh.cellCount);
  }

  parts(cell: number): readonly Part[] {
    return this.known[(this.cellToEntry[cell] || this.add(cell)) - 1];
  }

  private add(cell: number): number {
    const { mesh, known } = this;
    const { volume } = mesh.form(cell);
    const atWall = isAtWall(mesh, cell);
    const entry =
      (atWall ? undefined : this.volumeToEntry.get(volume)) ??
      known.push([{ volume, boundaries: wallRules(mesh, cell, this.degree) }]);
    if (!atWall) this.volumeToEntry.set(volume, entry);
    return (this.cellToEntry[cell] = entry);
  }
}
