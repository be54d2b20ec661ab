import type { ActiveMesh, Mesh } from '@slabwise/core';
import type { Scratch } from '../scratch.js';
import { FormTable } from './form-table.js';

/** The affine maps of the pieces' cells, as kernels/spaces/frames.ts takes them. */
interface Frames {
  readonly keys: Int32Array;
  readonly places: ArrayLike<number>;
  readonly forms: Float64Array;
}

/** Asking a mesh about every piece is slow, and several kernels need the answers. */
const activeToFrames = /* @__PURE__ */ new WeakMap<ActiveMesh, Frames>();
const meshToForms = /* @__PURE__ */ new WeakMap<Mesh, FormTable>();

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
  if (!meshToForms.has(mesh)) meshToForms.set(mesh, new FormTable(mesh));
  const table = meshToForms.get(mesh)!;
  if (grid) {
    table.keyOf(0);
    return { keys: pieceToCell, places: [...mesh.lower, ...grid.spacing], forms: table.forms };
  }
  const keys = new Int32Array(pieceToCell.length);
  const places = new Float64Array(keys.length * dimension);
  const origin = new Float64Array(dimension);
  for (let piece = 0; piece < keys.length; piece++) {
    keys[piece] = table.keyOf(pieceToCell[piece]);
    mesh.origin(pieceToCell[piece], origin);
    for (let axis = 0; axis < dimension; axis++) places[piece * dimension + axis] = origin[axis];
  }
  return { keys, places, forms: table.forms };
}
