import fc from 'fast-check';
import { buildShape } from '@slabwise/verify';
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
 * Moving shapes on small meshes, harsher than those that `movingShapes` offers to plugins. With `degenerate`, most numbers lie on a grid line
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
  const squares = (center, radii = []) =>
    center.map((x, axis) => `((${'xyz'[axis]} - ${x})/${radii[axis] ?? 1})^2`).join(' + ');
  const ball = fc.record({ center: list(moving(0, 1)), radius: moving(0.08, 0.6) });
  const primitive = fc.oneof(
    { weight: 2, arbitrary: fc.record({ ball }) },
    ball.map(({ center, radius }) => ({
      levelset: { function: `sqrt(${squares(center)}) - ${radius}` },
    })),
    fc.tuple(list(moving(0, 0.7)), list(number(0.02, 0.7))).map(([min, size]) => ({
      box: { min, max: min.map((x, axis) => `${x} + ${size[axis]}`) },
    })),
    fc.record({ halfspace: fc.record({ point: list(moving(0, 1)), normal: direction }) }),
    fc.tuple(list(moving(0, 1)), list(number(0.2, 0.6))).map(([center, radii]) => ({
      levelset: { function: `${squares(center, radii)} - 1` },
    })),
  );
  const rotate = fc.record({
    angle: turn.map((angle) => `${angle} + t`),
    axis: dimension === 3 ? direction : fc.constant(undefined),
    about: list(fc.constant(0.5)),
  });
  const placed = fc.oneof(
    { weight: 3, arbitrary: primitive },
    fc.record({ move: fc.record({ shape: primitive, rotate }) }),
  );
  const combined = (first) =>
    fc
      .tuple(fc.constantFrom('union', 'intersection', 'difference'), first, placed)
      .map(([operation, ...shapes]) => ({ [operation]: shapes }));
  return fc.record({
    cells: list(fc.constant(count)),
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
    shape: buildShape(shape),
    outside: buildShape({ complement: shape }),
  };
}
