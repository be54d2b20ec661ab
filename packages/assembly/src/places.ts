import { CellStatus, type Point } from '@slabwise/core';
import type { Instant, SlabMesh } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';

export function activeCells({ cut: { status } }: Instant): Int32Array {
  const cells = new Int32Array(status.length);
  let count = 0;
  for (let cell = 0; cell < status.length; cell++)
    if (status[cell] !== CellStatus.exterior) cells[count++] = cell;
  return cells.subarray(0, count);
}

export function volumeOf(instant: Instant): number {
  let volume = 0;
  const { mesh, status } = instant.cut;
  for (let cell = 0; cell < status.length; cell++) {
    if (status[cell] === CellStatus.interior) volume += mesh.form(cell).volume;
    else if (status[cell] === CellStatus.cut)
      for (const part of instant.cut.parts(cell)) volume += part.volume;
  }
  return volume;
}

export function placesOf(instant: Instant, cell: number): Place[] {
  return instant.cut.parts(cell).map((_, part) => ({ instant, cell, part }));
}

/** The part whose closure holds a point, if any. */
export function locate(instant: Instant, point: Point): Place | undefined {
  for (const cell of instant.cut.mesh.cellsAt(point)) {
    const part = instant.cut.partAt(cell, point);
    if (part >= 0) return { instant, cell, part };
  }
  return undefined;
}

/** A piece at the first instant at which the domain meets it. */
export function placeOf(slabMesh: SlabMesh, piece: number): Place {
  const cell = slabMesh.pieceToCell[piece];
  for (const instant of slabMesh.instants) {
    const part = instant.cut
      .parts(cell)
      .findIndex((_, index) => slabMesh.pieceOf(instant, cell, index) === piece);
    if (part >= 0) return { instant, cell, part };
  }
  throw new RangeError(`there is no piece ${piece}`);
}
