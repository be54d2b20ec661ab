// kernels/spaces/pieces.ts and links.ts have the contracts.
import type { Links, Mesh } from '@slabwise/core';
import { inScratch } from '../scratch.js';

const BAD_STATUS = 'a cut must have one CellStatus for each cell of the mesh.';
const BAD_CELL = 'a mesh or a piece refers to a cell that does not exist.';

/** For each cell, the bit 1 << status for each status that it takes. */
export function findHistory(statuses: readonly Uint8Array[], cellCount: number): Uint8Array {
  if (statuses.some(({ length }) => length !== cellCount)) throw new RangeError(BAD_STATUS);
  return inScratch<[Uint8Array]>(BAD_STATUS, (scratch) =>
    scratch.kernels.findHistory(scratch.byteList(...statuses), cellCount),
  )[0];
}

/** The cells whose code is one of those wanted. Codes are below 32. */
export function cellsWith(codes: Uint8Array, wanted: readonly number[]): Int32Array {
  const mask = wanted.reduce((bits, code) => bits | (1 << code), 0);
  return inScratch<[Int32Array]>(BAD_STATUS, (scratch) =>
    scratch.kernels.cellsWith(scratch.byteList(codes), mask),
  )[0];
}

/** The cell of each piece. `repeats` ascends, and has a cell once for each piece after its first. */
export function listPieces(history: Uint8Array, repeats: readonly number[]): Int32Array {
  return inScratch<[Int32Array]>(BAD_CELL, (scratch) =>
    scratch.kernels.listPieces(scratch.byteList(history), scratch.integerList(repeats)),
  )[0];
}

/** Each cell's first piece, or -1. */
export function firstPieces(pieceToCell: Int32Array, cellCount: number): Int32Array {
  return inScratch<[Int32Array]>(BAD_CELL, (scratch) =>
    scratch.kernels.firstPieces(scratch.integerList(pieceToCell), cellCount),
  )[0];
}

/**
 * The links between unsplit cells that are whole at one instant, in arrays with room for more. The
 * other faces from a piece to a later active cell are `doubtful`, as piece * faceCount + face.
 */
export function findSureLinks(
  mesh: Mesh,
  statuses: readonly Uint8Array[],
  history: Uint8Array,
  pieceToCell: Int32Array,
  cellToFirstPiece: Int32Array,
): Links & { readonly doubtful: Int32Array } {
  const [count, piece, face, neighbour, doubtful] = inScratch<
    [number, Int32Array, Uint8Array, Int32Array, Int32Array]
  >(BAD_CELL, (scratch) =>
    scratch.kernels.findLinks(
      scratch.byteList(...statuses),
      scratch.byteList(history),
      scratch.integerList(pieceToCell),
      scratch.integerList(cellToFirstPiece),
      mesh.faceCount,
      scratch.integerList(mesh.grid?.counts ?? []),
      scratch.integerList(mesh.grid ? [] : neighboursOf(mesh, pieceToCell)),
    ),
  );
  return { count, piece, face, neighbour, doubtful };
}

function neighboursOf(mesh: Mesh, pieceToCell: Int32Array): Int32Array {
  const { faceCount } = mesh;
  const neighbours = new Int32Array(pieceToCell.length * faceCount);
  for (let piece = 0; piece < pieceToCell.length; piece++) {
    for (let face = 0; face < faceCount; face++)
      neighbours[piece * faceCount + face] = mesh.neighbour(pieceToCell[piece], face);
  }
  return neighbours;
}
