import type { CellForm, Penalty, Space, StabilisationInput } from '@slabwise/core';
import { createDenseArena, type DenseArena } from '@slabwise/sparse';
import { dofsOf } from './basis.js';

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
  const keyOf = arrangementKeys(space);
  const keyToMatrix = new Map<string, Float64Array>();
  const squares = squareIntegrator();
  return (pieces) => {
    const key = keyOf(pieces);
    if (!keyToMatrix.has(key)) {
      const given = mismatches(pieces);
      keyToMatrix.set(
        key,
        ArrayBuffer.isView(given) ? given : squares(given, pieces.length, space.element.size),
      );
    }
    const dofs = new Int32Array(pieces.length * space.element.size);
    pieces.forEach((piece, k) => dofs.set(dofsOf(space, piece), k * space.element.size));
    const meanWeight = pieces.reduce((total, piece) => total + weight(piece), 0) / pieces.length;
    return { dofs, matrix: keyToMatrix.get(key)!, scale: gamma * meanWeight };
  };
}

function arrangementKeys({
  active: { mesh, pieceToCell },
}: Space): (pieces: readonly number[]) => string {
  const formToNumber = new Map<CellForm, number>();
  const [first, origin] = [new Float64Array(mesh.dimension), new Float64Array(mesh.dimension)];
  return (pieces) => {
    mesh.origin(pieceToCell[pieces[0]], first);
    let key = '';
    for (const piece of pieces) {
      const form = mesh.form(pieceToCell[piece]);
      if (!formToNumber.has(form)) formToNumber.set(form, formToNumber.size);
      mesh.origin(pieceToCell[piece], origin);
      key += `;${formToNumber.get(form)}`;
      for (let axis = 0; axis < origin.length; axis++)
        key += `,${Math.round((origin[axis] - first[axis]) / (RESOLUTION * form.size))}`;
    }
    return key;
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
