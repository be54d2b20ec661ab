import { CellStatus, type ActiveMesh, type Links } from '@slabwise/core';
import { splitCell, type CellPieces } from './cell-pieces.js';
import type { Instant } from './instant.js';
import { PieceIndex, type PieceTable } from './piece-index.js';

/** The pieces of a slab, with how well posed each is and how they are linked. */
export class SlabMesh extends PieceIndex implements ActiveMesh {
  readonly pieceCount: number;
  readonly pieceToFraction: Float64Array;
  readonly links: Links;

  /** Fractions are measured at the `own` instants. The domain at those in `reach` is only covered. */
  constructor(own: readonly Instant[], reach: readonly Instant[] = []) {
    const instants = [...new Set([...own, ...reach])].toSorted((a, b) => a.time - b.time);
    super(own[0].cut.mesh, instants, findPieces(instants));
    this.pieceCount = this.pieceToCell.length;
    this.pieceToFraction = new Float64Array(this.pieceCount).fill(1);
    for (const instant of own) this.lowerFractions(instant);
    this.links = this.findLinks();
  }

  private lowerFractions(instant: Instant): void {
    for (let piece = 0; piece < this.pieceCount; piece++) {
      const cell = this.pieceToCell[piece];
      if (instant.cut.status[cell] === CellStatus.interior && !this.isSplit(cell)) continue;
      const parts = instant.cut.parts(cell);
      let fraction = 0;
      for (let part = 0; part < parts.length; part++) {
        if (this.pieceOf(instant, cell, part) !== piece) continue;
        fraction += parts[part].rule ? parts[part].volume / this.mesh.form(cell).volume : 1;
      }
      this.pieceToFraction[piece] = Math.min(this.pieceToFraction[piece], fraction);
    }
  }

  private findLinks(): Links {
    const { mesh, cellToFirstPiece } = this;
    const [pieces, faces, neighbours]: number[][] = [[], [], []];
    const link = (piece: number, face: number, neighbour: number): void => {
      pieces.push(piece);
      faces.push(face);
      neighbours.push(neighbour);
    };
    for (let piece = 0; piece < this.pieceCount; piece++) {
      const cell = this.pieceToCell[piece];
      for (let face = 0; face < mesh.faceCount; face++) {
        const across = mesh.neighbour(cell, face);
        if (across < cell || cellToFirstPiece[across] < 0) continue;
        if (this.isSplit(cell) || this.isSplit(across)) {
          for (const neighbour of this.piecesAcross(piece, face, across))
            link(piece, face, neighbour);
        } else if (this.isEverWet(cell, face, across)) link(piece, face, cellToFirstPiece[across]);
      }
    }
    return {
      count: pieces.length,
      piece: Int32Array.from(pieces),
      face: Uint8Array.from(faces),
      neighbour: Int32Array.from(neighbours),
    };
  }

  private isSplit(cell: number): boolean {
    return this.splitCells.size > 0 && this.splitCells.has(cell);
  }

  private isEverWet(cell: number, face: number, across: number): boolean {
    for (const { cut } of this.instants) {
      if (cut.status[cell] & cut.status[across] & CellStatus.interior) return true;
    }
    return this.instants.some(({ cut }) => cut.contacts(cell, face).length > 0);
  }

  private piecesAcross(piece: number, face: number, across: number): Set<number> {
    const cell = this.pieceToCell[piece];
    const found = new Set<number>();
    for (const instant of this.instants) {
      for (const { part, neighbourPart } of instant.cut.contacts(cell, face)) {
        if (this.pieceOf(instant, cell, part) === piece)
          found.add(this.pieceOf(instant, across, neighbourPart));
      }
    }
    return found;
  }
}

function findPieces(instants: readonly Instant[]): PieceTable {
  const statuses = new Uint8Array(instants[0].cut.mesh.cellCount);
  for (const { status } of instants.map(({ cut }) => cut)) {
    for (let cell = 0; cell < statuses.length; cell++) statuses[cell] |= status[cell];
  }
  const pieceToCell: number[] = [];
  const splitCells = new Map<number, CellPieces>();
  for (let cell = 0; cell < statuses.length; cell++) {
    if (statuses[cell] === CellStatus.exterior) continue;
    const split = statuses[cell] & CellStatus.cut ? splitCell(instants, cell) : undefined;
    if (split) splitCells.set(cell, split);
    for (let k = 0; k < (split?.count ?? 1); k++) pieceToCell.push(cell);
  }
  return { pieceToCell: Int32Array.from(pieceToCell), splitCells };
}
