import { CellStatus, type ActiveMesh, type Links } from '@slabwise/core';
import { cellsWith, findHistory, findSureLinks, listPieces } from '@slabwise/sparse/internal';
import { splitCell, type CellPieces } from './cell-pieces.js';
import type { Instant } from './instant.js';
import { LinkList } from './link-list.js';
import { PieceIndex, type PieceTable } from './piece-index.js';

/** A history has the bit 1 << status for each status. These are neither always whole nor always outside. */
const CHANGING_HISTORIES = [0b011, 0b100, 0b101, 0b110, 0b111];

const summary = /* @__PURE__ */ new Float64Array(4);

/** The pieces of a slab, with how well posed each is and how they are linked. */
export class SlabMesh extends PieceIndex implements ActiveMesh {
  readonly pieceCount: number;
  readonly pieceToFraction: Float64Array;
  readonly links: Links;

  /** Fractions are measured at the `own` instants. The domain at those in `reach` is only covered. */
  constructor(own: readonly Instant[], reach: readonly Instant[] = []) {
    const instants = [...new Set([...own, ...reach])].toSorted((a, b) => a.time - b.time);
    const { mesh } = own[0].cut;
    const statuses = instants.map(({ cut }) => cut.status);
    const history = findHistory(statuses, mesh.cellCount);
    const changing = cellsWith(history, CHANGING_HISTORIES);
    super(mesh, instants, findPieces(instants, history, changing));
    this.pieceCount = this.pieceToCell.length;
    this.pieceToFraction = new Float64Array(this.pieceCount).fill(1);
    for (const instant of own) this.lowerFractions(instant, changing);
    const sure = findSureLinks(mesh, statuses, history, this.pieceToCell, this.cellToFirstPiece);
    this.links = this.completeLinks(sure, sure.doubtful);
  }

  private lowerFractions(instant: Instant, cells: Int32Array): void {
    const { cut } = instant;
    const { pieceToFraction, cellToFirstPiece } = this;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const piece = cellToFirstPiece[cell];
      const status = cut.status[cell];
      if (this.isSplit(cell)) this.lowerByParts(instant, cell);
      else if (status === CellStatus.exterior) pieceToFraction[piece] = 0;
      else if (status === CellStatus.interior || pieceToFraction[piece] === 0) continue;
      else if (cut.summarise?.(cell, summary)) {
        const fraction = summary[0] / this.mesh.form(cell).volume;
        if (fraction < pieceToFraction[piece]) pieceToFraction[piece] = fraction;
      } else this.lowerByParts(instant, cell);
    }
  }

  private lowerByParts(instant: Instant, cell: number): void {
    const { pieceToCell, pieceToFraction, pieceCount } = this;
    const parts = instant.cut.parts(cell);
    const first = this.cellToFirstPiece[cell];
    for (let piece = first; piece < pieceCount && pieceToCell[piece] === cell; piece++) {
      let fraction = 0;
      for (let part = 0; part < parts.length; part++) {
        if (this.pieceOf(instant, cell, part) !== piece) continue;
        fraction += parts[part].rule ? parts[part].volume / this.mesh.form(cell).volume : 1;
      }
      pieceToFraction[piece] = Math.min(pieceToFraction[piece], fraction);
    }
  }

  /** A doubtful face is given as piece * faceCount + face. */
  private completeLinks(sure: Links, doubtful: Int32Array): Links {
    const { faceCount } = this.mesh;
    const links = new LinkList(sure);
    for (let k = 0; k < doubtful.length; k++)
      this.linkIfWet(links, (doubtful[k] / faceCount) | 0, doubtful[k] % faceCount);
    return links.toLinks();
  }

  private linkIfWet(links: LinkList, piece: number, face: number): void {
    const cell = this.pieceToCell[piece];
    const across = this.mesh.neighbour(cell, face);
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
      const { cut } = instants[k];
      const { status } = cut;
      if (status[cell] === CellStatus.exterior || status[across] === CellStatus.exterior) continue;
      if (cut.isWet?.(cell, face) ?? cut.contacts(cell, face).length > 0) return true;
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

function findPieces(
  instants: readonly Instant[],
  history: Uint8Array,
  changing: Int32Array,
): PieceTable {
  const splitCells = new Map<number, CellPieces>();
  const repeats: number[] = [];
  for (let index = 0; index < changing.length; index++) {
    const cell = changing[index];
    const split = history[cell] & (1 << CellStatus.cut) ? splitCell(instants, cell) : undefined;
    if (!split) continue;
    splitCells.set(cell, split);
    for (let more = split.count; more > 1; more--) repeats.push(cell);
  }
  return { pieceToCell: listPieces(history, repeats), splitCells };
}
