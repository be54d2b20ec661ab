import {
  inputError,
  type Expression,
  type Formula,
  type Point,
  type Region,
  type Shape,
  type Solid,
} from '@slabwise/core';
import { substitute, variablesOf } from '@slabwise/expression';
import { nodesOf, transform } from '@slabwise/expression/internal';
import { readFormula } from '../parameters.js';
import { joinSolids } from '../region.js';
import { createShape, type Nameable } from '../shape.js';
import { Branches } from './branch.js';
import { findCorners, type Outline } from './corners.js';
import { solidsAt } from './instant.js';
import { dependsOnSpace } from './kinks.js';

export interface LevelSetOptions extends Nameable {
  /** Negative inside. It need not be a distance. */
  readonly function: Formula;
  /**
   * For a plain function: the size of its smallest feature. It is sampled at about half this
   * spacing, and what is smaller may be missed. The default is the cell size for a function that
   * a scope has read, and otherwise 1/32 to 1/64 of the largest box asked about so far.
   */
  readonly resolution?: number;
}

const DEFAULT_STEPS_ACROSS = 32;

/** The points where a function is negative. A formula's corners stay sharp. */
export function levelSet(options: LevelSetOptions): Shape {
  const { resolution, name } = options;
  const expression = readFormula(options.function, ['x', 'y', 'z', 't'], ['function']);
  if (resolution !== undefined && !(resolution > 0 && Number.isFinite(resolution))) {
    throw inputError('the resolution must be a positive length.', { path: ['resolution'] });
  }
  const hasFunction = nodesOf(expression).some((node) => node.kind === 'external');
  const guessesResolution = resolution === undefined && typeof options.function === 'function';
  const prepared = new Map<string, (time: number) => Solid>();

  function solidAt(time: number, dimension: number, spacing?: number): Solid {
    const key = `${dimension} ${spacing}`;
    if (!prepared.has(key)) prepared.set(key, prepare(expression, dimension, spacing));
    return prepared.get(key)!(time);
  }

  return createShape({
    kind: 'level set',
    name,
    moving: variablesOf(expression).has('t'),
    dimension: variablesOf(expression).has('z') && !hasFunction ? 3 : undefined,
    build(time = 0): Solid {
      let solid: Solid | undefined;
      let dimension = 0;
      let span = 0;
      return {
        localise(lower: Point, upper: Point): Region {
          const extent = guessesResolution ? longestSide(lower, upper) : 0;
          if (!solid || lower.length !== dimension || extent > span) {
            dimension = lower.length;
            // Powers of two, so that few resolutions are ever compiled.
            span = Math.max(span, 2 ** Math.ceil(Math.log2(extent)));
            solid = solidAt(time, dimension, span ? span / 2 / DEFAULT_STEPS_ACROSS : resolution);
          }
          return solid.localise(lower, upper);
        },
      };
    },
  });
}

function longestSide(lower: Point, upper: Point): number {
  let longest = 0;
  for (let k = 0; k < lower.length; k++) longest = Math.max(longest, upper[k] - lower[k]);
  return longest;
}

function prepare(given: Expression, dimension: number, spacing?: number): (time: number) => Solid {
  const scaled = spacing === undefined ? given : withLengthScale(given, spacing);
  const expression = substitute(scaled, (name) => (name === 'z' && dimension < 3 ? 0 : undefined));
  const branches = new Branches(dimension);
  const corners = findCorners(expression);
  return (time) => {
    const solidOf = solidsAt(time, dimension);
    const assemble = (outline: Outline): Solid =>
      outline.kind === 'negative'
        ? solidOf(branches.get(outline.expression))
        : joinSolids(outline.kind, outline.members.map(assemble));
    return assemble(corners);
  };
}

function withLengthScale(expression: Expression, lengthScale: number): Expression {
  return transform(expression, (node, operands) => {
    if (node.kind !== 'external') return undefined;
    const scales = node.scales.map((old, k) => (dependsOnSpace(operands[k]) ? lengthScale : old));
    return { ...node, operands, scales };
  });
}
