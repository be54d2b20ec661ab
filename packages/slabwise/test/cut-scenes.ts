import fc from 'fast-check';
import {
  ball,
  box,
  complement,
  difference,
  halfspace,
  intersection,
  levelSet,
  move,
  union,
} from '@slabwise/geometry';
import { unitMesh } from './cut-support.js';

const between = (least, most) =>
  fc
    .noBias(fc.integer({ min: 0, max: 99_990 }))
    .map((n) => least + ((most - least) * (n + 0.618)) / 99_991);
const nudge = fc.oneof(
  { weight: 3, arbitrary: fc.constant(0) },
  fc
    .tuple(fc.constantFrom(-1, 1), fc.integer({ min: 6, max: 15 }))
    .map(([sign, power]) => sign * 10 ** -power),
);

/**
 * Moving shapes on small meshes, as plain data. With `degenerate`, most numbers lie on a grid line
 * at t = 0 or just beside one, which also makes shapes touch and coincide.
 */
export function scenes(dimension, degenerate) {
  const count = dimension === 2 ? 4 : 3;
  const snapped = (least, most) =>
    fc
      .tuple(between(least, most), nudge)
      .map(([x, by]) => Math.max(Math.round(x * count), least > 0 ? 1 : -Infinity) / count + by);
  const number = (least, most) =>
    degenerate
      ? fc.oneof({ weight: 3, arbitrary: snapped(least, most) }, between(least, most))
      : between(least, most);
  const list = (entry) => fc.array(entry, { minLength: dimension, maxLength: dimension });
  const moving = (least, most) =>
    fc.tuple(number(least, most), between(-1, 1)).map(([x, rate]) => `(${x} + ${rate}*t)`);
  const turn = degenerate
    ? fc.oneof(nudge, fc.constantFrom(Math.PI / 4, Math.PI / 2), between(0, 3))
    : between(0, 3);
  const direction = list(number(-1, 1)).filter((entries) => Math.hypot(...entries) > 0.1);
  const primitive = fc.oneof(
    fc.record({
      kind: fc.constantFrom('ball', 'ball', 'distance'),
      center: list(moving(0, 1)),
      radius: moving(0.08, 0.6),
    }),
    fc.record({
      kind: fc.constant('box'),
      min: list(moving(0, 0.7)),
      size: list(number(0.02, 0.7)),
    }),
    fc.record({ kind: fc.constant('halfspace'), point: list(moving(0, 1)), normal: direction }),
    fc.record({
      kind: fc.constant('ellipsoid'),
      center: list(moving(0, 1)),
      radii: list(number(0.2, 0.6)),
    }),
  );
  const placed = fc.oneof(
    { weight: 3, arbitrary: primitive },
    fc.record({
      kind: fc.constant('turned'),
      shape: primitive,
      angle: turn,
      axis: dimension === 3 ? direction : fc.constant(undefined),
    }),
  );
  const combined = (first) =>
    fc.record({
      kind: fc.constantFrom('union', 'intersection', 'difference'),
      shapes: fc.tuple(first, placed),
    });
  return fc.record({
    cells: fc.constant(Array.from({ length: dimension }, () => count)),
    mesh: fc.constantFrom('cubes', 'simplices'),
    shape:
      dimension === 2
        ? fc.oneof(placed, combined(placed), combined(combined(placed)))
        : fc.oneof(placed, combined(placed)),
  });
}

export function build({ mesh, cells, shape }) {
  return {
    mesh: unitMesh(mesh, ...cells),
    shape: shapeOf(shape, cells.length),
    outside: complement(shapeOf(shape, cells.length)),
  };
}

function shapeOf({ kind, ...data }, dimension) {
  const offsets = () => data.center.map((centre, axis) => `(${'xyz'[axis]} - ${centre})`);
  const members = () => data.shapes.map((member) => shapeOf(member, dimension));
  return {
    ball: () => ball(data),
    distance: () => levelSet({ function: `sqrt(${offsets().join('^2 + ')}^2) - ${data.radius}` }),
    ellipsoid: () =>
      levelSet({
        function: `${offsets()
          .map((x, axis) => `(${x}/${data.radii[axis]})^2`)
          .join(' + ')} - 1`,
      }),
    box: () => box({ min: data.min, max: data.min.map((x, axis) => `${x} + ${data.size[axis]}`) }),
    halfspace: () => halfspace(data),
    turned: () =>
      move({
        shape: shapeOf(data.shape, dimension),
        rotate: {
          angle: `${data.angle} + t`,
          axis: data.axis,
          about: Array.from({ length: dimension }, () => 0.5),
        },
      }),
    union: () => union(members()),
    intersection: () => intersection(members()),
    difference: () => difference(members()),
  }[kind]();
}
