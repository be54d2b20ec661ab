// kernels/spaces/nodes.ts and transfer.ts have the contracts.
import type { ActiveMesh, Element, Space } from '@slabwise/core';
import { inScratch } from '../scratch.js';
import { setFrames } from './frames.js';

export const BAD_DOF =
  'a space must list element.size DOFs for each piece, and those and the free ones must be below its dofCount.';

/**
 * A node gets one DOF for each group of pieces around it that links join. DOFs are numbered in the
 * order in which the pieces list them.
 */
export function joinNodes(active: ActiveMesh, element: Element): Space {
  const { mesh, links, pieceCount } = active;
  const perFace = element.faceNodes[0].length;
  if (element.faceNodes.some(({ length }) => length !== perFace))
    throw new RangeError('an element must have as many nodes on one face as on another.');
  const [pieceToDofs, dofCount] = inScratch<[Int32Array, number]>(
    'a link or an element refers to a piece, a face or a node that does not exist.',
    (scratch) =>
      scratch.kernels.joinNodes(
        pieceCount,
        element.size,
        perFace,
        scratch.integerList(...element.faceNodes),
        links.count,
        scratch.integerList(links.piece),
        scratch.byteList(links.face),
        scratch.integerList(links.neighbour),
        scratch.integerList(mesh.grid ? [] : farFacesOf(active)),
      ),
  );
  return { active, element, dofCount, pieceToDofs };
}

function farFacesOf({ mesh, pieceToCell, links: { count, piece, face } }: ActiveMesh): Int32Array {
  const faces = new Int32Array(count);
  for (let link = 0; link < count; link++)
    faces[link] = mesh.neighbourFace(pieceToCell[piece[link]], face[link]);
  return faces;
}

/** Where the nodes of some DOFs lie (x0, y0, x1, ...). */
export function placeNodes(
  { active, element, dofCount, pieceToDofs }: Space,
  dofs: Int32Array,
): Float64Array {
  return inScratch<[Float64Array]>(BAD_DOF, (scratch) => {
    setFrames(scratch, active);
    scratch.kernels.placeNodes(
      active.pieceCount,
      scratch.integerList(pieceToDofs),
      dofCount,
      scratch.numberList(element.nodes),
      scratch.integerList(dofs),
    );
  })[0];
}

/** The same element on the pieces of an earlier slab. */
export interface EarlierSpace {
  readonly cellToPiece: Int32Array;
  readonly pieceToDofs: Int32Array;
  /** Cells that must not be matched. */
  readonly skippedCells: readonly number[];
}

/** How some of a space's DOFs take their values from an earlier one. */
export interface Transfer {
  /** The earlier DOF for each, or -1 if none of its cells is matched. */
  readonly oldDofs: Int32Array;
  /** The pieces that hold those without one. */
  readonly strangers: Int32Array;
  /** For each node of each stranger, its place among the DOFs, or -1 if it needs no value. */
  readonly places: Int32Array;
}

export function matchDofs(
  { active, element, dofCount, pieceToDofs }: Space,
  dofs: Int32Array,
  earlier: EarlierSpace,
): Transfer {
  const [oldDofs, strangers, places] = inScratch<[Int32Array, Int32Array, Int32Array]>(
    BAD_DOF,
    (scratch) =>
      scratch.kernels.matchDofs(
        scratch.integerList(active.pieceToCell),
        scratch.integerList(pieceToDofs),
        element.size,
        dofCount,
        scratch.integerList(dofs),
        scratch.integerList(earlier.cellToPiece),
        scratch.integerList(earlier.pieceToDofs),
        scratch.integerList(earlier.skippedCells),
      ),
  );
  return { oldDofs, strangers, places };
}
