import { CellStatus, type Point } from '@slabwise/core';
import type { Instant, SlabMesh } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';
import { cellsWith } from '@slabwise/sparse/internal';

export function activeCells({ cut: { status } }: Instant): Int32Array {
  return cellsWith(status, [CellStatus.interior, CellStatus.cut]);
}

export function volumeOf({ cut }: Instant): number {
  const { mesh, status } = cut;
  const summary = new Float64Array(4);
  let volume = mesh.grid
    ? cellsWith(status, [CellStatus.interior]).length * mesh.form(0).volume
    : 0;
  for (const kind of mesh.grid ? [CellStatus.cut] : [CellStatus.interior, CellStatus.cut]) {
    for (let cell = status.indexOf(kind); cell >= 0; cell = status.indexOf(kind, cell + 1)) {
      if (kind === CellStatus.interior) volume += mesh.form(cell).volume;
      else if (cut.summarise?.(cell, summary)) volume += summary[0];
      else for (const part of cut.parts(cell)) volume += part.volume;
    }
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
