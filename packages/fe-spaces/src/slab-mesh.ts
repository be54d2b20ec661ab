import { CellStatus, type ActiveMesh, type Links } from '@slabwise/core';
import { splitCell, type CellPieces } from './cell-pieces.js';
import type { Instant } from './instant.js';
import { LinkList } from './link-list.js';
import { PieceIndex, type PieceTable } from './piece-index.js';

/** A cell's history has the bit 1 << status for each status that it takes. */
const ONCE_OUTSIDE = 1 << CellStatus.exterior;
const ONCE_WHOLE = 1 << CellStatus.interior;
const ONCE_CUT = 1 << CellStatus.cut;

/** The pieces of a slab, with how well posed each is and how they are linked. */
export class SlabMesh extends PieceIndex implements ActiveMesh {
  readonly pieceCount: number;
  readonly pieceToFraction: Float64Array;
  readonly links: Links;

  /** Fractions are measured at the `own` instants. The domain at those in `reach` is only covered. */
  constructor(own: readonly Instant[], reach: readonly Instant[] = []) {
    const instants = [...new Set([...own, ...reach])].toSorted((a, b) => a.time - b.time);
    const history = historyOf(instants);
    super(own[0].cut.mesh, instants, findPieces(instants, history));
    this.pieceCount = this.pieceToCell.length;
    this.pieceToFraction = new Float64Array(this.pieceCount).fill(1);
    const unsettled = unsettledPieces(this.pieceToCell, history);
    for (const instant of own) this.lowerFractions(instant, unsettled);
    this.links = this.findLinks(history);
  }

  private lowerFractions(instant: Instant, pieces: readonly number[]): void {
    const { status } = instant.cut;
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      const cell = this.pieceToCell[piece];
      if (this.pieceToFraction[piece] === 0) continue;
      if (status[cell] === CellStatus.interior && !this.isSplit(cell)) continue;
      const parts = instant.cut.parts(cell);
      let fraction = 0;
      for (let part = 0; part < parts.length; part++) {
        if (this.pieceOf(instant, cell, part) !== piece) continue;
        fraction += parts[part].rule ? parts[part].volume / this.mesh.form(cell).volume : 1;
      }
      this.pieceToFraction[piece] = Math.min(this.pieceToFraction[piece], fraction);
    }
  }

  private findLinks(history: Uint8Array): Links {
    const { mesh, cellToFirstPiece, pieceToCell, pieceCount } = this;
    const { faceCount } = mesh;
    const links = new LinkList((pieceCount * faceCount) >> 1);
    for (let piece = 0; piece < pieceCount; piece++) {
      const cell = pieceToCell[piece];
      for (let face = 0; face < faceCount; face++) {
        const across = mesh.neighbour(cell, face);
        if (across < cell || cellToFirstPiece[across] < 0) continue;
        if ((history[cell] | history[across]) === ONCE_WHOLE) {
          links.add(piece, face, cellToFirstPiece[across]);
        } else this.linkIfWet(links, piece, face, across);
      }
    }
    return links.toLinks();
  }

  private linkIfWet(links: LinkList, piece: number, face: number, across: number): void {
    const cell = this.pieceToCell[piece];
    if (this.isSplit(cell) || this.isSplit(across)) {
      for (const other of this.piecesAcross(piece, face, across)) links.add(piece, face, other);
    } else if (this.isEverWet(cell, face, across)) {
      links.add(piece, face, this.cellToFirstPiece[across]);
    }
  }

  private isSplit(cell: number): boolean {
    return this.splitCells.size > 0 && this.splitCells.has(cell);
  }

  private isEverWet(cell: number, face: number, across: number): boolean {
    const { instants } = this;
    for (let k = 0; k < instants.length; k++) {
      const { status } = instants[k].cut;
      if (status[cell] & status[across] & CellStatus.interior) return true;
    }
    for (let k = 0; k < instants.length; k++) {
      if (instants[k].cut.contacts(cell, face).length > 0) return true;
    }
    return false;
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

function historyOf(instants: readonly Instant[]): Uint8Array {
  const history = new Uint8Array(instants[0].cut.mesh.cellCount);
  for (const { cut } of instants) addStatus(history, cut.status);
  return history;
}

function addStatus(history: Uint8Array, status: Uint8Array): void {
  for (let cell = 0; cell < history.length; cell++) history[cell] |= 1 << status[cell];
}

function findPieces(instants: readonly Instant[], history: Uint8Array): PieceTable {
  const splitCells = new Map<number, CellPieces>();
  let pieceCount = 0;
  for (let cell = 0; cell < history.length; cell++) {
    if (history[cell] === ONCE_OUTSIDE) continue;
    const split = history[cell] & ONCE_CUT ? splitCell(instants, cell) : undefined;
    if (split) splitCells.set(cell, split);
    pieceCount += split ? split.count : 1;
  }
  const pieceToCell = new Int32Array(pieceCount);
  for (let cell = 0, piece = 0; piece < pieceCount; cell++) {
    if (history[cell] === ONCE_OUTSIDE) continue;
    const count = history[cell] & ONCE_CUT ? (splitCells.get(cell)?.count ?? 1) : 1;
    for (let k = 0; k < count; k++) pieceToCell[piece++] = cell;
  }
  return { pieceToCell, splitCells };
}

/** The pieces whose cells are not always whole. */
function unsettledPieces(pieceToCell: Int32Array, history: Uint8Array): number[] {
  const pieces: number[] = [];
  for (let piece = 0; piece < pieceToCell.length; piece++) {
    if (history[pieceToCell[piece]] !== ONCE_WHOLE) pieces.push(piece);
  }
  return pieces;
}
