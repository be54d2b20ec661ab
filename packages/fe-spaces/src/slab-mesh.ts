import { CellStatus, type ActiveMesh, type Links, type Mesh } from '@slabwise/core';
import { splitCell, type CellPieces } from './cell-pieces.js';
import type { Instant } from './instant.js';
import { trackPart } from './part-tracking.js';

/** The pieces of a slab, and which part of the domain at each instant belongs to which. */
export class SlabMesh implements ActiveMesh {
  readonly mesh: Mesh;
  /** In order of time. */
  readonly instants: readonly Instant[];
  readonly pieceCount: number;
  readonly pieceToCell: Int32Array;
  readonly pieceToFraction: Float64Array;
  readonly links: Links;
  /** A cell's pieces are consecutive. -1 for an inactive cell. */
  private readonly cellToFirstPiece: Int32Array;
  private readonly splitCells = new Map<number, CellPieces>();

  /** Fractions are measured at the `own` instants. The domain at those in `reach` is only covered. */
  constructor(own: readonly Instant[], reach: readonly Instant[] = []) {
    this.instants = [...new Set([...own, ...reach])].toSorted((a, b) => a.time - b.time);
    this.mesh = own[0].cut.mesh;
    this.cellToFirstPiece = new Int32Array(this.mesh.cellCount).fill(-1);
    this.pieceToCell = this.findPieces();
    this.pieceCount = this.pieceToCell.length;
    this.pieceToFraction = new Float64Array(this.pieceCount).fill(1);
    for (const instant of own) this.lowerFractions(instant);
    this.links = this.findLinks();
  }

  /** The piece that holds a part, or -1 if its cell is inactive. The instant may be any. */
  pieceOf(instant: Instant, cell: number, part: number): number {
    const first = this.cellToFirstPiece[cell];
    const split = this.splitCells.size > 0 ? this.splitCells.get(cell) : undefined;
    if (!split) return first;
    const distance = (k: number): number => Math.abs(this.instants[k].time - instant.time);
    for (const k of [...this.instants.keys()].toSorted((a, b) => distance(a) - distance(b))) {
      const known = distance(k) === 0 ? part : trackPart(instant, this.instants[k], cell, part);
      if (known >= 0) return first + split.partToPiece[k][known];
    }
    return first;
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

  private findPieces(): Int32Array {
    const statuses = new Uint8Array(this.mesh.cellCount);
    for (const { cut } of this.instants) {
      for (let cell = 0; cell < statuses.length; cell++) statuses[cell] |= cut.status[cell];
    }
    const pieceToCell: number[] = [];
    for (let cell = 0; cell < statuses.length; cell++) {
      if (statuses[cell] === CellStatus.exterior) continue;
      const split = statuses[cell] & CellStatus.cut ? splitCell(this.instants, cell) : undefined;
      if (split) this.splitCells.set(cell, split);
      this.cellToFirstPiece[cell] = pieceToCell.length;
      for (let k = 0; k < (split?.count ?? 1); k++) pieceToCell.push(cell);
    }
    return Int32Array.from(pieceToCell);
  }

  private lowerFractions(instant: Instant): void {
    for (let piece = 0; piece < this.pieceCount; piece++) {
      const cell = this.pieceToCell[piece];
      if (instant.cut.status[cell] === CellStatus.interior && !this.splitCells.has(cell)) continue;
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
    const { mesh, cellToFirstPiece, splitCells } = this;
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
        if (splitCells.has(cell) || splitCells.has(across)) {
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
