import type { CellForm, Penalty, Space, StabilisationInput } from '@slabwise/core';
import { createDenseArena, type DenseArena } from '@slabwise/sparse';

/** Something linear in the functions of some pieces, sampled at points. */
export interface Mismatch {
  /** For each piece, what each of its basis functions contributes, as [point][function]. */
  readonly contributions: readonly Float64Array[];
  readonly weights: Float64Array;
}

/** Positions within this share of a cell count as the same when matrices are reused. */
const RESOLUTION = 1e-9;

/**
 * Makes penalties of the form gamma * weight * the sum of the integrals of the squared mismatches.
 * Pieces that lie alike, up to a translation, share one matrix, so `mismatches` must depend on
 * nothing but the cells of its pieces. It may also give that sum itself, as a matrix by rows on the
 * pieces' functions.
 */
export function penaltyMaker(
  { space, weight }: StabilisationInput,
  gamma: number,
  mismatches: (pieces: readonly number[]) => readonly Mismatch[] | Float64Array,
): (pieces: readonly number[]) => Penalty {
  const { size } = space.element;
  const knownFor = arrangements(space);
  const squares = squareIntegrator();
  const pieceToWeight = new Float64Array(space.active.pieceCount).fill(NaN);
  return (pieces) => {
    const known = knownFor(pieces);
    if (!known.matrix) {
      const given = mismatches(pieces);
      known.matrix = ArrayBuffer.isView(given) ? given : squares(given, pieces.length, size);
    }
    const dofs = new Int32Array(pieces.length * size);
    let total = 0;
    for (let k = 0; k < pieces.length; k++) {
      const piece = pieces[k];
      for (let i = 0; i < size; i++) dofs[k * size + i] = space.pieceToDofs[piece * size + i];
      if (Number.isNaN(pieceToWeight[piece])) pieceToWeight[piece] = weight(piece);
      total += pieceToWeight[piece];
    }
    return { dofs, matrix: known.matrix, scale: gamma * (total / pieces.length) };
  };
}

/** A tree that branches on each piece's form, and on its offset from the first along each axis. */
interface Arrangement {
  matrix?: Float64Array;
  branches?: Map<CellForm | number, Arrangement>;
}

function branch(parent: Arrangement, key: CellForm | number): Arrangement {
  const branches = (parent.branches ??= new Map());
  let child = branches.get(key);
  if (!child) branches.set(key, (child = { matrix: undefined, branches: undefined }));
  return child;
}

function arrangements({
  active: { mesh, pieceToCell },
}: Space): (pieces: readonly number[]) => Arrangement {
  const root: Arrangement = { matrix: undefined, branches: undefined };
  const [first, origin] = [new Float64Array(mesh.dimension), new Float64Array(mesh.dimension)];
  return (pieces) => {
    mesh.origin(pieceToCell[pieces[0]], first);
    let node = branch(root, mesh.form(pieceToCell[pieces[0]]));
    for (let k = 1; k < pieces.length; k++) {
      const form = mesh.form(pieceToCell[pieces[k]]);
      node = branch(node, form);
      mesh.origin(pieceToCell[pieces[k]], origin);
      for (let axis = 0; axis < origin.length; axis++)
        node = branch(node, Math.round((origin[axis] - first[axis]) / (RESOLUTION * form.size)));
    }
    return node;
  };
}

function squareIntegrator(): (
  mismatches: readonly Mismatch[],
  pieceCount: number,
  size: number,
) => Float64Array {
  let arena: DenseArena | undefined;
  return (mismatches, pieceCount, size) => {
    const width = pieceCount * size;
    const depth = mismatches.reduce((total, { weights }) => total + weights.length, 0);
    const length = (depth + width) * width;
    if (!arena || arena.values.length < length) arena = createDenseArena(2 * length);
    const { values } = arena;
    let at = 0;
    for (const { contributions, weights } of mismatches) {
      for (let point = 0; point < weights.length; point++) {
        const root = Math.sqrt(weights[point]);
        for (const table of contributions)
          for (let i = 0; i < size; i++) values[at++] = root * table[point * size + i];
      }
    }
    arena.multiplyTransposed(at, 0, 0, width, width, depth);
    return values.slice(at, length);
  };
}
