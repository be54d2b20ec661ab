// The affine maps between the reference cell and the cells of a slab's pieces.
// A list of points holds x0, y0, x1, ...
import { Integers, Numbers, within } from './list';

/** In 2D, the last row and column are zero. */
@unmanaged
class Matrix {
  xx: f64;
  xy: f64;
  xz: f64;
  yx: f64;
  yy: f64;
  yz: f64;
  zx: f64;
  zy: f64;
  zz: f64;
}

const MATRIX_LENGTH = 9;

export let dimension = 0;
/** That of the reference cell. */
let centre = changetype<Numbers>(0);
let onGrid = false;
/** On a grid each piece's cell, and otherwise its form. */
let pieceToKey = changetype<Integers>(0);
/** On a grid its lower corner and then its spacing, and otherwise each piece's origin. */
let places = changetype<Numbers>(0);
/** For each form, its Jacobian and then the inverse. */
let forms = changetype<Numbers>(0);
let columns = 0;
let rows = 0;
let cellCount = 0;

// The cell at hand.
let originX = 0.0;
let originY = 0.0;
let originZ = 0.0;
let form: usize = 0;
/** The first cell of its row of a grid. */
let rowStart = 0;

/** `counts` is empty unless the mesh is a grid. */
export function setFrames(
  axes: i32,
  counts: Integers,
  keys: Integers,
  points: Numbers,
  matrices: Numbers,
  referenceCentre: Numbers,
): void {
  dimension = 2 + within(axes - 2, 2);
  onGrid = counts.length > 0;
  pieceToKey = keys;
  places = points;
  forms = matrices;
  centre = referenceCentre;
  if (!onGrid) return;
  columns = counts[0];
  rows = counts[1];
  cellCount = columns * rows * (axes === 3 ? counts[2] : 1);
  form = forms.span(0, 2 * MATRIX_LENGTH);
  places.need(2 * axes);
  enterRow(0);
}

function enterRow(cell: i32): void {
  const row = within(cell, cellCount) / columns;
  const layer = row / rows;
  rowStart = row * columns;
  originY = places[1] + <f64>(row - layer * rows) * places[dimension + 1];
  if (dimension === 3) originZ = places[2] + <f64>layer * places[5];
}

/** Chooses the cell that the maps below are for. */
export function enterPiece(piece: i32): void {
  if (onGrid) {
    const cell = pieceToKey[piece];
    if (<u32>(cell - rowStart) >= <u32>columns) enterRow(cell);
    originX = unchecked(places[0] + <f64>(cell - rowStart) * places[dimension]);
  } else {
    originX = places[piece * dimension];
    originY = places[piece * dimension + 1];
    if (dimension === 3) originZ = places[3 * piece + 2];
    form = forms.span(2 * MATRIX_LENGTH * pieceToKey[piece], 2 * MATRIX_LENGTH);
  }
}

/** Writes the image of point `from` as point `to`. */
export function toPhysical(points: Numbers, from: i32, out: Numbers, to: i32): void {
  const m = changetype<Matrix>(form);
  const point = points.span(from * dimension, dimension);
  const image = out.span(to * dimension, dimension);
  const x = load<f64>(point);
  const y = load<f64>(point, 8);
  if (dimension === 2) {
    store<f64>(image, m.xx * x + m.xy * y + originX);
    store<f64>(image, m.yx * x + m.yy * y + originY, 8);
    return;
  }
  const z = load<f64>(point, 16);
  store<f64>(image, m.xx * x + m.xy * y + m.xz * z + originX);
  store<f64>(image, m.yx * x + m.yy * y + m.yz * z + originY, 8);
  store<f64>(image, m.zx * x + m.zy * y + m.zz * z + originZ, 16);
}

/** Enters a piece, and writes the centre of its cell as point `to`. */
export function writeCentre(piece: i32, out: Numbers, to: i32): void {
  enterPiece(piece);
  toPhysical(centre, 0, out, to);
}

/** Works in place. */
export function toReference(points: Numbers, point: i32): void {
  const m = changetype<Matrix>(form + 8 * MATRIX_LENGTH);
  const at = point * dimension;
  const x = points[at] - originX;
  const y = points[at + 1] - originY;
  const z = dimension === 3 ? points[at + 2] - originZ : 0;
  points[at] = m.xx * x + m.xy * y + m.xz * z;
  points[at + 1] = m.yx * x + m.yy * y + m.yz * z;
  if (dimension === 3) points[at + 2] = m.zx * x + m.zy * y + m.zz * z;
}

export function squaredDistance(a: Numbers, i: i32, b: Numbers, j: i32): f64 {
  const x = a[i * dimension] - b[j * dimension];
  const y = a[i * dimension + 1] - b[j * dimension + 1];
  const z = dimension === 3 ? a[3 * i + 2] - b[3 * j + 2] : 0;
  return x * x + y * y + z * z;
}
