// Lines through a box that a sphere cuts, and their points. Coordinates are taken from the centre,
// as a (along), b (across) and c (height), with signs such that b mostly and c always is positive.
// Lines run along c, and stand on rows along b. In 2D, b is 0. Addresses count bytes.

@unmanaged
export class Axis {
  /** Of the coordinate within a point. */
  offset: usize = 0;
  centre: f64 = 0;
  sign: f64 = 0;
  low: f64 = 0;
  high: f64 = 0;
  /** The integral of this component of the normal that points away from the centre. */
  flux: f64 = 0;
}

@unmanaged
export class Sweep {
  a: Axis = changetype<Axis>(0);
  b: Axis = changetype<Axis>(0);
  c: Axis = changetype<Axis>(0);
  squaredRadius: f64 = 0;
  volume: f64 = 0;
  /** Whether the domain is the ball, and not its complement. */
  inside: bool = false;
  /** Whether points go where lines meet the sphere, and not along them. */
  onSurface: bool = false;
  /** Whether some line has met the sphere. */
  cut: bool = false;
  pointBytes: usize = 0;
  /** Pairs of a node and its weight, for polynomials; then up to `end`, those for other functions. */
  exact: usize = 0;
  curved: usize = 0;
  end: usize = 0;
  /** Where the next point and weight go. */
  point: usize = 0;
  weight: usize = 0;
}

/** In 2D, b has the offset of a third coordinate, which the next point overwrites. */
function addLine(s: Sweep, a: f64, b: f64, start: f64, end: f64, weight: f64): void {
  const first = s.a.centre + s.a.sign * a;
  const second = s.b.centre + s.b.sign * b;
  const c = s.c;
  let point = s.point;
  let next = s.weight;
  for (let node = s.exact; node < s.curved; node += 16, point += s.pointBytes, next += 8) {
    store<f64>(point + s.a.offset, first);
    store<f64>(point + s.b.offset, second);
    store<f64>(point + c.offset, c.centre + c.sign * (start + (end - start) * load<f64>(node)));
    store<f64>(next, weight * (end - start) * load<f64>(node, 8));
  }
  s.point = point;
  s.weight = next;
  s.volume += weight * (end - start);
}

function addSurfacePoint(s: Sweep, a: f64, b: f64, c: f64, weight: f64): void {
  store<f64>(s.point + s.a.offset, s.a.centre + s.a.sign * a);
  store<f64>(s.point + s.b.offset, s.b.centre + s.b.sign * b);
  store<f64>(s.point + s.c.offset, s.c.centre + s.c.sign * c);
  store<f64>(s.weight, (weight * sqrt(s.squaredRadius)) / c);
  s.point += s.pointBytes;
  s.weight += 8;
}

/** Where the line with this squared distance from the centre meets the sphere, within the axis's range. */
function root(s: Sweep, axis: Axis, square: f64): f64 {
  const rest = s.squaredRadius - square;
  const level = rest > 0 ? sqrt(rest) : 0;
  return level < axis.low ? axis.low : level > axis.high ? axis.high : level;
}

function addCutLine(s: Sweep, a: f64, b: f64, weight: f64): void {
  s.cut = true;
  const c = s.c;
  const level = inline.always(root(s, c, a * a + b * b));
  if (s.onSurface) return addSurfacePoint(s, a, b, level, weight);
  const scale = weight / level;
  s.a.flux += scale * a;
  s.b.flux += scale * b;
  s.c.flux += weight;
  const start = s.inside ? s.c.low : level;
  const end = s.inside ? level : s.c.high;
  if (end > start) inline.always(addLine(s, a, b, start, end, weight));
}

/** Bit 0 of an edge's number is its side along c, and bit 1 its side along b. */
function crossing(s: Sweep, a: f64, edgesInBall: i32, c: f64): f64 {
  if (edgesInBall & 4) return s.b.high;
  return edgesInBall & 1 ? root(s, s.b, a * a + c * c) : s.b.low;
}

/** Lines are in the ball up to `near`, and outside it from `far`. */
function addRow(s: Sweep, a: f64, weight: f64, edgesInBall: i32): void {
  const near = crossing(s, a, edgesInBall >> 1, s.c.high);
  const far = crossing(s, a, edgesInBall, s.c.low);
  for (let node = s.curved; far > near && node < s.end; node += 16) {
    const b = near + (far - near) * load<f64>(node);
    const share = weight * (far - near) * load<f64>(node, 8);
    inline.always(addCutLine(s, a, b, share));
  }
  const start = s.inside ? s.b.low : far;
  const length = (s.inside ? near : s.b.high) - start;
  for (let node = s.exact; length > 0 && !s.onSurface && node < s.curved; node += 16) {
    const b = start + length * load<f64>(node);
    addLine(s, a, b, s.c.low, s.c.high, weight * length * load<f64>(node, 8));
  }
}

/** Sweeps a stretch of a, along which the same edges of the box are in the ball. */
export function addInterval(s: Sweep, start: f64, end: f64, edgesInBall: i32): void {
  const whole = edgesInBall === (s.inside ? 15 : 0);
  if (edgesInBall === (s.inside ? 0 : 15) || (whole && s.onSurface)) return;
  const last = whole ? s.curved : s.end;
  for (let node = whole ? s.exact : s.curved; node < last; node += 16) {
    const a = start + (end - start) * load<f64>(node);
    const weight = (end - start) * load<f64>(node, 8);
    if (s.pointBytes === 24) addRow(s, a, weight, edgesInBall);
    else if (whole) addLine(s, a, 0, s.c.low, s.c.high, weight);
    else addCutLine(s, a, 0, weight);
  }
}
