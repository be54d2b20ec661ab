import type { Mesh } from '@slabwise/core';
import { firstPieces } from '@slabwise/sparse/internal';
import type { CellPieces } from './cell-pieces.js';
import type { Instant } from './instant.js';
import { trackPart } from './part-tracking.js';

/** A slab's pieces as plain data, which can pass between threads. */
export interface PieceTable {
  /** A cell's pieces are consecutive. */
  readonly pieceToCell: Int32Array;
  /** The cells that have more than one piece. */
  readonly splitCells: ReadonlyMap<number, CellPieces>;
}

/** Finds the piece that holds a part of the domain. */
export class PieceIndex implements PieceTable {
  readonly mesh: Mesh;
  /** Those that the pieces were found at, in order of time. */
  readonly instants: readonly Instant[];
  readonly pieceToCell: Int32Array;
  readonly splitCells: ReadonlyMap<number, CellPieces>;
  /** -1 for an inactive cell. */
  readonly cellToFirstPiece: Int32Array;

  constructor(mesh: Mesh, instants: readonly Instant[], { pieceToCell, splitCells }: PieceTable) {
    this.mesh = mesh;
    this.instants = instants;
    this.pieceToCell = pieceToCell;
    this.splitCells = splitCells;
    this.cellToFirstPiece = firstPieces(pieceToCell, mesh.cellCount);
  }

  /** The piece that holds a part, or -1 if its cell is inactive. The instant may be any. */
  pieceOf(instant: Instant, cell: number, part: number): number {
    const split = this.splitCells.size > 0 ? this.splitCells.get(cell) : undefined;
    return this.cellToFirstPiece[cell] + (split ? this.pieceWithin(split, instant, cell, part) : 0);
  }

  /** A piece of the active cell that is fewest faces away. */
  nearestPiece(cell: number): number {
    const seen = new Set([cell]);
    for (const current of seen) {
      if (this.cellToFirstPiece[current] >= 0) return this.cellToFirstPiece[current];
      for (let face = 0; face < this.mesh.faceCount; face++) {
        const neighbour = this.mesh.neighbour(current, face);
        if (neighbour >= 0) seen.add(neighbour);
      }
    }
    return 0;
  }

  private pieceWithin(
    { partToPiece }: CellPieces,
    instant: Instant,
    cell: number,
    part: number,
  ): number {
    const distance = (k: number): number => Math.abs(this.instants[k].time - instant.time);
    for (const k of [...this.instants.keys()].toSorted((a, b) => distance(a) - distance(b))) {
      const known = distance(k) === 0 ? part : trackPart(instant, this.instants[k], cell, part);
      if (known >= 0) return partToPiece[k][known];
    }
    return 0;
  }
}
