import type { ActiveMesh, CellForm } from '@slabwise/core';
import type { Scratch } from '../scratch.js';

/** The affine maps of the pieces' cells, as kernels/spaces/frames.ts takes them. */
interface Frames {
  readonly keys: Int32Array;
  readonly places: ArrayLike<number>;
  readonly forms: Float64Array;
}

/** Asking a mesh about every piece is slow, and several kernels need the answers. */
const activeToFrames = /* @__PURE__ */ new WeakMap<ActiveMesh, Frames>();

/** Tells the kernels where the cell of each piece lies. */
export function setFrames(scratch: Scratch, active: ActiveMesh): void {
  const { dimension, grid, cellShape } = active.mesh;
  const share = cellShape === 'cube' ? 1 / 2 : 1 / (dimension + 1);
  if (!activeToFrames.has(active)) activeToFrames.set(active, framesOf(active));
  const { keys, places, forms } = activeToFrames.get(active)!;
  scratch.kernels.setFrames(
    dimension,
    scratch.integerList(grid?.counts ?? []),
    scratch.integerList(keys),
    scratch.numberList(places),
    scratch.numberList(forms),
    scratch.numberList([share, share, share]),
  );
}

function framesOf({ mesh, pieceToCell }: ActiveMesh): Frames {
  const { dimension, grid } = mesh;
  if (grid) {
    const places = [...mesh.lower, ...grid.spacing];
    return { keys: pieceToCell, places, forms: packForms([mesh.form(0)], dimension) };
  }
  const keys = new Int32Array(pieceToCell.length);
  const places = new Float64Array(keys.length * dimension);
  const origin = new Float64Array(dimension);
  const formToKey = new Map<CellForm, number>();
  for (let piece = 0; piece < keys.length; piece++) {
    const form = mesh.form(pieceToCell[piece]);
    let key = formToKey.get(form);
    if (key === undefined) formToKey.set(form, (key = formToKey.size));
    keys[piece] = key;
    mesh.origin(pieceToCell[piece], origin);
    for (let axis = 0; axis < dimension; axis++) places[piece * dimension + axis] = origin[axis];
  }
  return { keys, places, forms: packForms([...formToKey.keys()], dimension) };
}

/** Each Jacobian and then its inverse, padded to 3 x 3. */
function packForms(forms: readonly CellForm[], dimension: number): Float64Array {
  const packed = new Float64Array(18 * forms.length);
  forms.forEach(({ jacobian, inverse }, form) => {
    for (let row = 0; row < dimension; row++) {
      for (let column = 0; column < dimension; column++) {
        const at = 18 * form + 3 * row + column;
        packed[at] = jacobian[row * dimension + column];
        packed[at + 9] = inverse[row * dimension + column];
      }
    }
  });
  return packed;
}
