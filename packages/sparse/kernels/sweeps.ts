// Triangular solves with the strips of one front. Either factor serves in either direction, which
// gives solves with the transpose. The exported functions take offsets that count elements.
import { stripAt } from './strips';

function gather(local: usize, vector: usize, indices: usize, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    store<f64>(local + 8 * i, load<f64>(8 * (vector + load<i32>(4 * (indices + i)))));
  }
}

function scatter(local: usize, vector: usize, indices: usize, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    store<f64>(8 * (vector + load<i32>(4 * (indices + i))), load<f64>(local + 8 * i));
  }
}

function clearTile(at: usize): void {
  v128.store(at, f64x2.splat(0));
  v128.store(at, f64x2.splat(0), 16);
}

/** The four values at `position` lose the strip times the values from `from` up to `to`. */
function subtractStrip(local: usize, strip: usize, position: i32, from: i32, to: i32): void {
  let head = v128.load(local + 8 * position);
  let tail = v128.load(local + 8 * position, 16);
  for (let p = from; p < to; p++) {
    const value = v128.load64_splat(local + 8 * p);
    head = f64x2.sub(head, f64x2.mul(value, v128.load(strip + 32 * p)));
    tail = f64x2.sub(tail, f64x2.mul(value, v128.load(strip + 32 * p, 16)));
  }
  v128.store(local + 8 * position, head);
  v128.store(local + 8 * position, tail, 16);
}

/** The values from `from` up to `to` lose the transposed strip times the four at `position`. */
function subtractTransposed(local: usize, strip: usize, position: i32, from: i32, to: i32): void {
  const head = v128.load(local + 8 * position);
  const tail = v128.load(local + 8 * position, 16);
  for (let p = from; p < to; p++) {
    const sums = f64x2.add(
      f64x2.mul(head, v128.load(strip + 32 * p)),
      f64x2.mul(tail, v128.load(strip + 32 * p, 16)),
    );
    const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
    store<f64>(local + 8 * p, load<f64>(local + 8 * p) - sum);
  }
}

/** Solves for the pivots' entries of `vector` in place, and updates its other entries. */
export function sweepForward(
  factor: usize,
  indices: usize,
  vector: usize,
  scratch: usize,
  first: i32,
  summedEnd: i32,
  pivotEnd: i32,
  end: i32,
): void {
  const local = scratch * 8;
  clearTile(local);
  clearTile(local + 8 * end);
  gather(local, vector, indices, first, end);
  for (let position = 0; position < end; position += 4) {
    const strip = inline.always(stripAt(8 * factor, position, first, summedEnd));
    subtractStrip(local, strip, position, first, min(position, pivotEnd));
    for (let p = max(position, first); p < min(position + 4, pivotEnd); p++) {
      const line = strip + 32 * p - 8 * position;
      const value = load<f64>(local + 8 * p) / load<f64>(line + 8 * p);
      store<f64>(local + 8 * p, value);
      for (let i = p + 1; i < position + 4; i++) {
        store<f64>(local + 8 * i, load<f64>(local + 8 * i) - value * load<f64>(line + 8 * i));
      }
    }
  }
  scatter(local, vector, indices, first, end);
}

/** Finds the pivots' entries of `solution`, from its later entries and the forward `vector`. */
export function sweepBackward(
  factor: usize,
  indices: usize,
  vector: usize,
  solutionIndices: usize,
  solution: usize,
  scratch: usize,
  first: i32,
  summedEnd: i32,
  pivotEnd: i32,
  end: i32,
): void {
  const local = scratch * 8;
  clearTile(local + 8 * end);
  gather(local, vector, indices, first, pivotEnd);
  gather(local, solution, solutionIndices, pivotEnd, end);
  const triangleEnd = (pivotEnd + 3) & ~3;
  for (let position = triangleEnd; position < end; position += 4) {
    const strip = inline.always(stripAt(8 * factor, position, first, summedEnd));
    subtractTransposed(local, strip, position, first, pivotEnd);
  }
  for (let position = triangleEnd - 4; position >= 0; position -= 4) {
    const strip = inline.always(stripAt(8 * factor, position, first, summedEnd));
    for (let p = min(position + 4, pivotEnd) - 1; p >= max(position, first); p--) {
      const line = strip + 32 * p - 8 * position;
      let value = load<f64>(local + 8 * p);
      for (let i = p + 1; i < position + 4; i++) {
        value -= load<f64>(line + 8 * i) * load<f64>(local + 8 * i);
      }
      store<f64>(local + 8 * p, value / load<f64>(line + 8 * p));
    }
    subtractTransposed(local, strip, position, first, position);
  }
  scatter(local, solution, solutionIndices, first, pivotEnd);
}
