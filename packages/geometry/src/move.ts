import { inputError, type Expression, type Formula, type Shape, type Solid } from '@slabwise/core';
import { apply, product, sum, type Operand } from '@slabwise/expression';
import { MovedSolid } from './moved-solid.js';
import { parameter, refusal, scalar, vector, type Parameter } from './parameters.js';
import { checkShape, createShape, named, type Nameable } from './shape.js';

export interface Rotation {
  /** In radians: anticlockwise in 2D, and by the right-hand rule about the axis in 3D. */
  readonly angle: Formula;
  /** The point that stays put. The default is the origin. */
  readonly about?: readonly Formula[];
  /** Needed in 3D, and only there. */
  readonly axis?: readonly Formula[];
}

export interface MoveOptions extends Nameable {
  readonly shape: Shape;
  readonly rotate?: Rotation;
  readonly translate?: readonly Formula[];
}

/** Rotates any shape, then translates it. */
export function move({ shape, rotate, translate, name }: MoveOptions): Shape {
  checkShape(shape, ['shape']);
  if (!rotate && !translate) return name === undefined ? shape : named(name, shape);
  const given = (translate ?? rotate?.about)?.length;
  const dimension =
    shape.dimension ?? (given ? Math.min(Math.max(given, 2), 3) : rotate?.axis ? 3 : 2);
  const zero = Array.from({ length: dimension }, () => 0);
  const shift = vector('move', ['translate'], translate ?? zero, dimension);
  const about = vector('move', ['rotate', 'about'], rotate?.about ?? zero, dimension);
  const angle = scalar('move', ['rotate', 'angle'], rotate ? rotate.angle : 0);
  const axis = readAxis(rotate, dimension);
  checkAxis(axis.fixed.values);

  // The point x came from back * x + origin.
  const back = rotationMatrix(apply('negate', angle.expressions[0]), axis.expressions)
    .slice(0, dimension)
    .map((row) => row.slice(0, dimension));
  const pivot = about.expressions.map((component, k) => sum(component, shift.expressions[k]));
  const origin = back.map((row, i) =>
    apply('-', about.expressions[i], sum(...row.map((entry, k) => product(entry, pivot[k])))),
  );
  const matrix = parameter('move', back.flat(), () => ['rotate']);
  const offset = parameter('move', origin, () => ['translate']);

  return createShape({
    kind: 'move',
    name,
    names: shape.names,
    moving: shape.moving || matrix.moving || offset.moving,
    dimension,
    build(time = 0): Solid {
      // A value that is not finite is then blamed on the option that has it.
      for (const option of [shift, about, angle]) option.at(time);
      checkAxis(axis.at(time).values, time);
      return new MovedSolid(shape.at(time), matrix.at(time), offset.at(time));
    },
  });
}

function readAxis(rotate: Rotation | undefined, dimension: number): Parameter {
  const path = ['rotate', 'axis'];
  if (dimension === 2 && rotate?.axis) {
    throw inputError('a rotation in 2D has no axis. Remove it.', { path });
  }
  if (dimension === 3 && rotate && !rotate.axis) {
    throw inputError('a rotation in 3D needs an axis, such as [0, 0, 1].', { path });
  }
  return vector('move', path, rotate?.axis ?? [0, 0, 1], 3);
}

function checkAxis(axis: Float64Array, time?: number): void {
  if (axis.some((component) => component !== 0)) return;
  throw refusal('move', ['rotate', 'axis'], 'the axis is zero. Give a direction.', time);
}

/** Rodrigues' formula. As formulas, the entries also give their rates, even if the axis turns. */
function rotationMatrix(angle: Expression, axis: readonly Expression[]): Expression[][] {
  const length = apply('sqrt', sum(...axis.map((component) => apply('^', component, 2))));
  const unit = axis.map((component) => apply('/', component, length));
  const [cosine, sine] = [apply('cos', angle), apply('sin', angle)];
  const turn = (i: number, j: number): Operand =>
    i === j ? cosine : product((j - i + 3) % 3 === 1 ? -1 : 1, sine, unit[3 - i - j]);
  return unit.map((left, i) =>
    unit.map((right, j) => sum(turn(i, j), product(apply('-', 1, cosine), left, right))),
  );
}
