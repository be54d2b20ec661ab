// Saye's sweep of an axis-aligned box that a circle or a sphere cuts, with all roots in closed form.
// The exported functions count elements.
import { addInterval, Axis, Sweep } from './sphere-lines';

const DECLINED = -1;
const WHOLE = -2;
/** The volume, the integral of the outward normal, and masks of the wet faces and of the dry ones. */
const HEADER: usize = 48;
/** Where a corner is touched, less than this share of the box on either side may be round-off. */
const SLIVER = 1e-6;
const DEEPEST_BASE = 8;
/** The state takes this many bytes at the start of `out`. */
const STATE: usize = 256;

let s = changetype<Sweep>(0);
let x = changetype<Axis>(0);
let y = changetype<Axis>(0);
let z = changetype<Axis>(0);
let header: usize, weights: usize, lastWeight: usize;
let tolerance: f64, clearance: f64, leastQuality: f64, grazing: f64, bisectionShare: f64;
/** A squared distance that passes the squared radius by less than this is a tangency. */
let noise: f64;

/**
 * `nodes` has pairs of a node and a weight: `exact` of them, and then `curved`. `out` has
 * 40 + 4 `room` numbers, and the results start at its 32nd.
 */
export function setSphereRules(
  nodes: usize,
  exact: usize,
  curved: usize,
  out: usize,
  room: usize,
): void {
  const state: usize = 8 * out;
  x = changetype<Axis>(state);
  y = changetype<Axis>(state + 48);
  z = changetype<Axis>(state + 96);
  s = changetype<Sweep>(state + 144);
  s.exact = 8 * nodes;
  s.curved = s.exact + 16 * exact;
  s.end = s.curved + 16 * curved;
  header = state + STATE;
  weights = header + HEADER + 24 * room;
  lastWeight = weights + 8 * room;
}

export function setSphereLimits(
  least: f64,
  clear: f64,
  quality: f64,
  graze: f64,
  share: f64,
): void {
  tolerance = least;
  clearance = clear;
  leastQuality = quality;
  grazing = graze;
  bisectionShare = share;
}

/** It must follow `setSphereRules`. The domain is the ball if `inside`, and else its complement. */
export function setSphere(dimension: usize, cx: f64, cy: f64, cz: f64, r: f64, inside: bool): void {
  x.centre = cx;
  y.centre = cy;
  z.centre = cz;
  x.offset = 0;
  y.offset = 8;
  z.offset = 16;
  s.pointBytes = 8 * dimension;
  s.squaredRadius = r * r;
  s.inside = inside;
}

function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

function squared(value: f64): f64 {
  return value * value;
}

function nearest(axis: Axis): f64 {
  return greater(axis.low, 0);
}

/** Whether the sphere passes through the base, if that is at this squared height. */
function crossesBase(square: f64): bool {
  const rest = s.squaredRadius - square;
  const least = squared(nearest(s.a)) + squared(nearest(s.b));
  return least < rest - noise && squared(s.a.high) + squared(s.b.high) > rest + noise;
}

/** Mirrors the range if need be, so that `high` is the end that is farther from the centre. */
function setRange(axis: Axis, low: f64, high: f64): void {
  axis.sign = low + high < 2 * axis.centre ? -1 : 1;
  axis.low = axis.sign > 0 ? low - axis.centre : axis.centre - high;
  axis.high = axis.sign > 0 ? high - axis.centre : axis.centre - low;
  axis.flux = 0;
}

/** Whether the sphere is steep enough along an axis, by the spread of the gradient over the base and it. */
function isSteep(axis: Axis): bool {
  const a = s.a;
  const b = s.b;
  const width = greater(axis.high - axis.low, greater(a.high - a.low, b.high - b.low));
  const size = greater(axis.high, greater(a.high, b.high));
  return axis.low > leastQuality * (width + grazing * size);
}

/** An edge along a is in the ball where |a| is below this. */
function reach(b: f64, c: f64): f64 {
  const rest = s.squaredRadius - b * b - c * c;
  return rest > noise ? sqrt(rest) : 0;
}

function breakBefore(end: f64, start: f64, halfChord: f64): f64 {
  const next = start < -halfChord ? -halfChord : halfChord;
  return halfChord > 0 && next > start && next < end ? next : end;
}

/** Breaks the axis a where the sphere crosses an edge, and sweeps each interval. False if out of room. */
function sweepEdges(): bool {
  const r0 = reach(s.b.low, s.c.low);
  const r1 = reach(s.b.low, s.c.high);
  const r2 = reach(s.b.high, s.c.low);
  const r3 = reach(s.b.high, s.c.high);
  const nodes = (s.end - s.curved) >> 4;
  for (let start = s.a.low; start < s.a.high;) {
    if (s.weight + 8 * nodes * nodes * (s.pointBytes === 24 ? 2 * nodes : 1) >= lastWeight) {
      return false;
    }
    let end = breakBefore(breakBefore(s.a.high, start, r0), start, r1);
    end = breakBefore(breakBefore(end, start, r2), start, r3);
    const middle = abs(start + end) / 2;
    const lowEdges = i32(middle < r0) | (i32(middle < r1) << 1);
    const highEdges = i32(middle < r2) | (i32(middle < r3) << 1);
    if (end - start > tolerance) addInterval(s, start, end, lowEdges | (highEdges << 2));
    start = end;
  }
  return true;
}

/** Takes for b an axis along which the traces on the bottom and the top are steep, or bisects. */
function sweepBase(first: Axis, second: Axis, depth: i32): bool {
  s.b = first.low >= second.low ? first : second;
  s.a = s.b === first ? second : first;
  const traced = crossesBase(squared(s.c.low)) || crossesBase(squared(s.c.high));
  if (!traced || isSteep(s.b)) return sweepEdges();
  if (depth === DEEPEST_BASE) return false;
  const axis = first.high - first.low >= second.high - second.low ? first : second;
  const low = axis.low;
  const high = axis.high;
  const middle = low + bisectionShare * (high - low);
  const done =
    sweepHalf(first, second, depth + 1, axis, low, middle) &&
    sweepHalf(first, second, depth + 1, axis, middle, high);
  axis.low = low;
  axis.high = high;
  return done;
}

function sweepHalf(first: Axis, second: Axis, depth: i32, axis: Axis, low: f64, high: f64): bool {
  const turn = low + high < 0 ? -1.0 : 1.0;
  axis.low = turn < 0 ? -high : low;
  axis.high = turn < 0 ? -low : high;
  axis.sign *= turn;
  axis.flux *= turn;
  const done = sweepBase(first, second, depth);
  axis.sign *= turn;
  axis.flux *= turn;
  return done;
}

function touchedCorners(margin: f64): i32 {
  let count = 0;
  for (let corner = 0; corner < (s.pointBytes === 24 ? 8 : 4); corner++) {
    const base = squared(corner & 1 ? x.high : x.low) + squared(corner & 2 ? y.high : y.low);
    count += i32(abs(base + squared(corner & 4 ? z.high : z.low) - s.squaredRadius) <= margin);
  }
  return count;
}

/** Adds the two faces across an axis to the masks, if they are clearly wet or clearly dry. */
function describeFaces(axis: Axis, first: Axis, second: Axis, margin: f64): void {
  const base = s.inside
    ? squared(nearest(first)) + squared(nearest(second))
    : squared(first.high) + squared(second.high);
  for (let side = 0; side < 2; side++) {
    const excess = base + squared(side ? axis.high : axis.low) - s.squaredRadius;
    if (abs(excess) <= margin) continue;
    const mask = header + (excess < 0 === s.inside ? 32 : 40);
    const face = <i32>(axis.offset >> 2) + (axis.sign > 0 ? side : 1 - side);
    store<f64>(mask, load<f64>(mask) + <f64>(1 << face));
  }
  store<f64>(header + 8 + axis.offset, (s.inside ? axis.sign : -axis.sign) * axis.flux);
}

/**
 * Writes a header, then the points of a rule, then its weights, and gives their count. That is 0 for
 * a box outside the domain, -2 for one inside it, and -1 for one that it declines. In 2D, z is 0.
 */
export function sweepSphere(
  onSurface: bool,
  x0: f64,
  x1: f64,
  y0: f64,
  y1: f64,
  z0: f64,
  z1: f64,
): i32 {
  const solid = s.pointBytes === 24;
  setRange(x, x0, x1);
  setRange(y, y0, y1);
  setRange(z, z0, z1);
  s.c = x.low >= y.low ? x : y;
  if (solid && z.low > s.c.low) s.c = z;
  s.a = s.c === x ? y : x;
  s.b = s.c === z ? y : z;
  if (!isSteep(s.c)) return DECLINED;
  const margin = 2 * clearance * (x.high + y.high + z.high);
  const touched = touchedCorners(margin);
  // So many could be a whole face, which would then be boundary.
  if (touched >= (solid ? 4 : 2)) return DECLINED;
  noise = tolerance * s.c.low;
  const least = squared(nearest(x)) + squared(nearest(y)) + squared(nearest(z));
  if (least > s.squaredRadius - noise) return s.inside ? 0 : WHOLE;
  const most = squared(x.high) + squared(y.high) + squared(z.high);
  if (most < s.squaredRadius + noise) return s.inside ? WHOLE : 0;

  s.onSurface = onSurface;
  s.cut = false;
  s.volume = 0;
  s.point = header + HEADER;
  s.weight = weights;
  if (!(solid ? sweepBase(s.a, s.b, 0) : sweepEdges())) return DECLINED;
  const count = <i32>((s.weight - weights) >> 3);
  if (!s.cut || count === 0) return DECLINED;
  const volume = (x1 - x0) * (y1 - y0) * (solid ? z1 - z0 : 1);
  const sliver = s.volume <= SLIVER * volume || volume - s.volume <= SLIVER * volume;
  if (touched > 0 && sliver && !onSurface) return DECLINED;

  memory.copy(s.point, weights, s.weight - weights);
  store<f64>(header, s.volume);
  store<f64>(header, 0, 24);
  v128.store(header, f64x2.splat(0), 32);
  describeFaces(x, y, z, margin);
  describeFaces(y, z, x, margin);
  if (solid) describeFaces(z, x, y, margin);
  return count;
}
