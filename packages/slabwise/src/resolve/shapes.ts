import {
  inputError,
  isSlabwiseError,
  unknownName,
  type Path,
  type Registry,
  type Shape,
  type Solid,
} from '@slabwise/core';
import { named } from '@slabwise/geometry';
import { LIMITS } from '../limits.js';
import { createKit, type KitSetting } from './kit.js';
import { amend, findParts, within } from './paths.js';
import { createFromEntry, SHAPE_MARK } from './slots.js';
import { hasMethod, isMap, mismatch, withoutUndefined } from './values.js';

/** Gives the function that builds shapes. Entries get the shapes nested in them already built. */
export function shapeResolver(
  registry: Registry,
  setting: KitSetting,
  reserved: readonly string[],
  problem: unknown,
): (input: unknown) => Shape {
  const kit = createKit({ ...setting, shape: resolve });
  const kinds = registry.names('shapes');
  let depth = 0;
  let count = 0;

  function resolve(input: unknown): Shape {
    if (hasMethod(input, SHAPE_MARK)) return input as Shape;
    if (++count > LIMITS.shapes)
      throw inputError(`this passes the limit of ${LIMITS.shapes} shapes.`);
    if (depth >= LIMITS.shapeDepth) {
      throw inputError(
        `shapes nest deeper than the limit of ${LIMITS.shapeDepth}. A union or an intersection takes any number in one list.`,
      );
    }
    depth++;
    try {
      return build(input);
    } finally {
      depth--;
    }
  }

  function build(input: unknown): Shape {
    if (!isMap(input)) throw inputError(mismatch('a shape, such as { ball: { ... } }', input));
    const { name, ...rest } = withoutUndefined(input);
    const kind = onlyKind(Object.keys(rest), kinds);
    const [innerName, options] = takeName(rest[kind]);
    const shape = within([kind], () =>
      createFromEntry(registry.find('shapes', kind), options ?? {}, kit, { siblings: ['name'] }),
    );
    const placed = withPlace(shape, () => [
      ...(findParts(problem, (part) => part === input)[0]?.path ?? []),
      kind,
    ]);
    return withName(withName(placed, innerName, [kind, 'name']), name, ['name']);
  }

  function withName(shape: Shape, name: unknown, path: Path): Shape {
    if (name === undefined) return shape;
    if (typeof name !== 'string' || name === '') {
      throw inputError(mismatch('a word, such as rim', name), { path });
    }
    if (reserved.includes(name)) {
      const message = `the name "${name}" is reserved. Choose one other than ${reserved.join(', ')}.`;
      throw inputError(message, { path });
    }
    return named(name, shape);
  }

  return resolve;
}

/** A shape may go wrong only at some time, as a radius that turns negative does. */
function withPlace(shape: Shape, place: () => Path): Shape {
  function at(time: number): Solid {
    try {
      return shape.at(time);
    } catch (error) {
      throw isSlabwiseError(error) && !error.path ? amend(error, { path: place() }) : error;
    }
  }
  return { ...shape, names: shape.names, moving: shape.moving, dimension: shape.dimension, at };
}

function onlyKind(keys: readonly string[], kinds: readonly string[]): string {
  const kind = keys.find((key) => kinds.includes(key));
  if (keys.length === 0) throw inputError(`this has no shape. Give one of ${kinds.join(', ')}.`);
  if (!kind) throw inputError(unknownName('shape', keys[0], kinds), { path: [keys[0]] });
  const other = keys.find((key) => key !== kind);
  if (other === undefined) return kind;
  const message = kinds.includes(other)
    ? `there is already a ${kind} here. List several shapes under union, intersection or difference.`
    : `${unknownName('key', other, [kind, 'name'])} An option of the ${kind} goes inside it.`;
  throw inputError(message, { path: [other] });
}

function takeName(options: unknown): [name: unknown, rest: unknown] {
  if (!isMap(options) || hasMethod(options, SHAPE_MARK)) return [undefined, options];
  const { name, ...rest } = options;
  return [name, rest];
}
