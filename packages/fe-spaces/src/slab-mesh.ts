import { CellStatus, type ActiveMesh, type Links } from '@slabwise/core';
import { splitCell, type CellPieces } from './cell-pieces.js';
import { changingCells, historyOf, ONCE_CUT, ONCE_OUTSIDE, ONCE_WHOLE } from './history.js';
import type { Instant } from './instant.js';
import { LinkList } from './link-list.js';
import { PieceIndex, type PieceTable } from './piece-index.js';

const summary = /* @__PURE__ */ new Float64Array(4);

/** The pieces of a slab, with how well posed each is and how they are linked. */
export class SlabMesh extends PieceIndex implements ActiveMesh {
  readonly pieceCount: number;
  readonly pieceToFraction: Float64Array;
  readonly links: Links;

  /** Fractions are measured at the `own` instants. The domain at those in `reach` is only covered. */
  constructor(own: readonly Instant[], reach: readonly Instant[] = []) {
    const instants = [...new Set([...own, ...reach])].toSorted((a, b) => a.time - b.time);
    const history = historyOf(instants);
    const changing = changingCells(history);
    super(own[0].cut.mesh, instants, findPieces(instants, history, changing));
    this.pieceCount = this.pieceToCell.length;
    this.pieceToFraction = new Float64Array(this.pieceCount).fill(1);
    for (const instant of own) this.lowerFractions(instant, changing);
    const links = new LinkList((this.pieceCount * this.mesh.faceCount) >> 1);
    this.findLinks(links, history);
    this.links = links.toLinks();
  }

  private lowerFractions(instant: Instant, cells: readonly number[]): void {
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

  private findLinks(links: LinkList, history: Uint8Array): void {
    const { mesh, cellToFirstPiece, pieceToCell, pieceCount } = this;
    const { faceCount } = mesh;
    // On a grid, later cells lie across the odd faces.
    const step = mesh.grid ? 2 : 1;
    for (let piece = 0; piece < pieceCount; piece++) {
      const cell = pieceToCell[piece];
      for (let face = step - 1; face < faceCount; face += step) {
        const across = mesh.neighbour(cell, face);
        if (across < cell || cellToFirstPiece[across] < 0) continue;
        if ((history[cell] | history[across]) === ONCE_WHOLE) {
          links.add(piece, face, cellToFirstPiece[across]);
        } else this.linkIfWet(links, piece, face, across);
      }
    }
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
      const { cut } = instants[k];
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
  changing: readonly number[],
): PieceTable {
  const splitCells = findSplitCells(instants, history, changing);
  let capacity = history.length;
  for (const { count } of splitCells.values()) capacity += count - 1;
  const cells = new Int32Array(capacity);
  return { pieceToCell: cells.slice(0, listPieces(history, splitCells, cells)), splitCells };
}

function findSplitCells(
  instants: readonly Instant[],
  history: Uint8Array,
  cells: readonly number[],
): Map<number, CellPieces> {
  const splitCells = new Map<number, CellPieces>();
  for (let index = 0; index < cells.length; index++) {
    const split = history[cells[index]] & ONCE_CUT ? splitCell(instants, cells[index]) : undefined;
    if (split) splitCells.set(cells[index], split);
  }
  return splitCells;
}

/** Writes the cell of each piece, and gives their count. */
function listPieces(
  history: Uint8Array,
  splitCells: ReadonlyMap<number, CellPieces>,
  out: Int32Array,
): number {
  const anySplit = splitCells.size > 0;
  let piece = 0;
  for (let cell = 0; cell < history.length; cell++) {
    if (history[cell] === ONCE_OUTSIDE) continue;
    out[piece++] = cell;
    if (!anySplit || !(history[cell] & ONCE_CUT)) continue;
    for (let more = splitCells.get(cell)?.count ?? 1; more > 1; more--) out[piece++] = cell;
  }
  return piece;
}
