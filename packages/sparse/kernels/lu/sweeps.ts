// Triangular solves with the strips of one front. Either factor serves in either direction, which
// gives solves with the transpose. The vectors are always in double precision.
import { laneSums } from '../block-rows';
import { Integers, Numbers } from '../lists';
import { Front } from './front';
import { halfLine, lineBytes } from './precision';
import { stripAt } from './strips';
import { Workspace } from './workspace';

function gather(local: usize, vector: Numbers, indices: Integers, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    store<f64>(local + 8 * i, vector[indices[i]]);
  }
}

function scatter(local: usize, vector: Numbers, indices: Integers, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    vector[indices[i]] = load<f64>(local + 8 * i);
  }
}

function clearTile(at: usize): void {
  v128.store(at, f64x2.splat(0));
  v128.store(at, f64x2.splat(0), 16);
}

/** The four values at `position` lose the strip times the values from `from` up to `to`. */
function subtractStrip<T>(local: usize, strip: usize, position: i32, from: i32, to: i32): void {
  let head = v128.load(local + 8 * position);
  let tail = v128.load(local + 8 * position, 16);
  let line = strip + lineBytes<T>() * from;
  for (let at = local + 8 * from, end = local + 8 * to; at < end; at += 8, line += lineBytes<T>()) {
    const value = v128.load64_splat(at);
    head = f64x2.sub(head, f64x2.mul(value, inline.always(halfLine<T>(line, 0))));
    tail = f64x2.sub(tail, f64x2.mul(value, inline.always(halfLine<T>(line, 1))));
  }
  v128.store(local + 8 * position, head);
  v128.store(local + 8 * position, tail, 16);
}

function halfSums<T>(line: usize, head: v128, tail: v128): v128 {
  return f64x2.add(
    f64x2.mul(head, inline.always(halfLine<T>(line, 0))),
    f64x2.mul(tail, inline.always(halfLine<T>(line, 1))),
  );
}

/** The values from `from` up to `to` lose the transposed strip times the four at `position`. */
function subtractTransposed<T>(
  local: usize,
  strip: usize,
  position: i32,
  from: i32,
  to: i32,
): void {
  const head = v128.load(local + 8 * position);
  const tail = v128.load(local + 8 * position, 16);
  const end = local + 8 * to;
  let at = local + 8 * from;
  let line = strip + lineBytes<T>() * from;
  for (; at + 8 < end; at += 16, line += 2 * lineBytes<T>()) {
    const first = inline.always(halfSums<T>(line, head, tail));
    const second = inline.always(halfSums<T>(line + lineBytes<T>(), head, tail));
    v128.store(at, f64x2.sub(v128.load(at), inline.always(laneSums(first, second))));
  }
  if (at >= end) return;
  const sums = inline.always(halfSums<T>(line, head, tail));
  store<f64>(at, load<f64>(at) - f64x2.extract_lane(sums, 0) - f64x2.extract_lane(sums, 1));
}

/** One front's share of solving in place with L, or with Uᵀ. Call it for children first. */
export function sweepForward<T>(front: Front, workspace: Workspace, transposed: bool): void {
  const factor = transposed ? front.upper : front.lower;
  const indices = transposed ? front.columns : front.rows;
  const vector = workspace.vector;
  const local = workspace.scratch.address;
  const first = front.first;
  const summedEnd = front.summedEnd;
  const pivotEnd = front.pivotEnd;
  const end = front.end;
  clearTile(local);
  clearTile(local + 8 * end);
  gather(local, vector, indices, first, end);
  for (let position = 0; position < end; position += 4) {
    const strip = inline.always(stripAt<T>(factor, position, first, summedEnd));
    inline.always(subtractStrip<T>(local, strip, position, first, min(position, pivotEnd)));
    for (let p = max(position, first); p < min(position + 4, pivotEnd); p++) {
      const line = strip + lineBytes<T>() * p - sizeof<T>() * position;
      const value = load<f64>(local + 8 * p) / <f64>load<T>(line + sizeof<T>() * p);
      store<f64>(local + 8 * p, value);
      for (let i = p + 1; i < position + 4; i++) {
        store<f64>(
          local + 8 * i,
          load<f64>(local + 8 * i) - value * <f64>load<T>(line + sizeof<T>() * i),
        );
      }
    }
  }
  scatter(local, vector, indices, first, end);
}

/** One front's share of solving with U, or with Lᵀ. Call it for parents first. */
export function sweepBackward<T>(front: Front, workspace: Workspace, transposed: bool): void {
  const factor = transposed ? front.lower : front.upper;
  const solutionIndices = transposed ? front.rows : front.columns;
  const solution = workspace.solution;
  const local = workspace.scratch.address;
  const first = front.first;
  const summedEnd = front.summedEnd;
  const pivotEnd = front.pivotEnd;
  const end = front.end;
  clearTile(local + 8 * end);
  gather(local, workspace.vector, transposed ? front.columns : front.rows, first, pivotEnd);
  gather(local, solution, solutionIndices, pivotEnd, end);
  const triangleEnd = (pivotEnd + 3) & ~3;
  for (let position = triangleEnd; position < end; position += 4) {
    const strip = inline.always(stripAt<T>(factor, position, first, summedEnd));
    inline.always(subtractTransposed<T>(local, strip, position, first, pivotEnd));
  }
  for (let position = triangleEnd - 4; position >= 0; position -= 4) {
    const strip = inline.always(stripAt<T>(factor, position, first, summedEnd));
    for (let p = min(position + 4, pivotEnd) - 1; p >= max(position, first); p--) {
      const line = strip + lineBytes<T>() * p - sizeof<T>() * position;
      let value = load<f64>(local + 8 * p);
      for (let i = p + 1; i < position + 4; i++) {
        value -= <f64>load<T>(line + sizeof<T>() * i) * load<f64>(local + 8 * i);
      }
      store<f64>(local + 8 * p, value / <f64>load<T>(line + sizeof<T>() * p));
    }
    inline.always(subtractTransposed<T>(local, strip, position, first, position));
  }
  scatter(local, solution, solutionIndices, first, pivotEnd);
}
