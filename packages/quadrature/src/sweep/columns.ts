import type { Rule } from '@slabwise/core';
import type { Direction } from './direction.js';
import { areKin, type Layer } from './fields.js';
import { allRoots, monotoneRoot } from './roots.js';
import type { Work } from './work.js';

/** The image of a unit cube on which each field keeps its sign. Some weights may be zero. */
export interface Fragment {
  readonly signs: readonly number[];
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

/** Lines over a base that all cross the same zeros in the same order. */
export interface Stack {
  readonly base: Fragment;
  /** For the bottom, each zero and the top: the height on each line. */
  readonly levels: readonly (readonly number[])[];
  /** For each segment between two levels: the signs of the fields. */
  readonly signs: readonly (readonly number[])[];
}

export interface Column extends Stack {
  readonly dimension: number;
  readonly direction: Direction;
  readonly nodes: Rule;
}

/** The heights of a prism's bottom and top over each point of a fragment of its base. */
export interface Lines {
  readonly base: Fragment;
  readonly bottoms: readonly number[];
  readonly tops: readonly number[];
}

function placeOnLine(base: Fragment, line: number, axis: number, out: Float64Array): void {
  const count = out.length - 1;
  for (let other = 0; other < count; other++) {
    out[other < axis ? other : other + 1] = base.points[line * count + other];
  }
}

/** The pairs of layers whose zeros may cross. The base has a gap for each, after two traces a layer. */
export function crossingPairs(layers: readonly Layer[]): [number, number][] {
  const pairs: [number, number][] = [];
  for (let i = 1; i < layers.length; i++) {
    for (let j = 0; j < i; j++) if (!areKin(layers[i].field, layers[j].field)) pairs.push([i, j]);
  }
  return pairs;
}

/**
 * Stacks monotone layers. Which zeros exist, and their order, follow from the signs on the base.
 * Round-off at a tangency therefore cannot make one line differ from the next.
 */
export function stackBySigns(layers: readonly Layer[], { base, bottoms, tops }: Lines): Stack {
  const first = layers.map(({ slope }, index) => base.signs[2 * index] || Math.sign(slope));
  const pairs = crossingPairs(layers);
  const gapSign = (i: number, j: number): number => {
    if (i < j) return -gapSign(j, i);
    const gap = pairs.findIndex((pair) => pair[0] === i && pair[1] === j);
    return gap < 0 ? first[i] * layers[i].field.kin!.rank : base.signs[2 * layers.length + gap];
  };
  const crossed = layers
    .map((_, index) => index)
    .filter((i) => first[i] * layers[i].slope < 0 && base.signs[2 * i + 1] === -first[i])
    .toSorted(gapSign);
  const levels = [bottoms];
  const signs = [first];
  crossed.forEach((index, rank) => {
    if (rank > 0 && gapSign(index, crossed[rank - 1]) === 0) {
      signs[signs.length - 1][index] *= -1;
      return;
    }
    const { field, dimension, axis, slope } = layers[index];
    const point = new Float64Array(dimension);
    const roots = levels[levels.length - 1].map((start, line) => {
      placeOnLine(base, line, axis, point);
      return monotoneRoot(field, point, axis, start, tops[line], Math.sign(slope));
    });
    levels.push(roots);
    signs.push(signs[signs.length - 1].with(index, -first[index]));
  });
  return { base, levels: [...levels, tops], signs };
}

/** Searches each line for all its zeros, and gathers the lines that turn out alike. */
export function stackBySearch(
  layers: readonly Layer[],
  lines: Lines,
  lattice: boolean,
  work: Work,
): Stack[] {
  const { base } = lines;
  const found = base.weights.map((_, line) => searchLine(layers, lines, line, work));
  const patternToLines = new Map<string, number[]>();
  const middle = found[found.length >> 1];
  found.forEach(({ pattern }, line) => {
    if (lattice && pattern !== middle.pattern) found[line] = middle;
    const key = found[line].pattern;
    patternToLines.set(key, [...(patternToLines.get(key) ?? []), line]);
  });
  const count = layers[0].dimension - 1;
  return [...patternToLines.values()].map((alike) => ({
    base: {
      signs: base.signs,
      points: alike.flatMap((line) => base.points.slice(line * count, (line + 1) * count)),
      weights: alike.map((line) => base.weights[line]),
    },
    levels: found[alike[0]].heights.map((_, level) =>
      alike.map((line) => found[line].heights[level]),
    ),
    signs: found[alike[0]].signs,
  }));
}

function searchLine(
  layers: readonly Layer[],
  { base, bottoms, tops }: Lines,
  line: number,
  work: Work,
): { heights: number[]; signs: number[][]; pattern: string } {
  const { dimension, axis } = layers[0];
  const point = new Float64Array(dimension);
  placeOnLine(base, line, axis, point);
  const zeros: { root: number; index: number }[] = [];
  const first = layers.map(({ field }, index) => {
    const { sign, roots } = allRoots(field, point, axis, bottoms[line], tops[line], work);
    for (const root of roots) zeros.push({ root, index });
    return sign;
  });
  const heights = [bottoms[line]];
  const signs = [first];
  for (const { root, index } of zeros.toSorted((a, b) => a.root - b.root)) {
    if (heights.length === 1 || root - heights[heights.length - 1] > work.roundOff) {
      heights.push(root);
      signs.push([...signs[signs.length - 1]]);
    }
    signs[signs.length - 1][index] *= -1;
  }
  return { heights: [...heights, tops[line]], signs, pattern: dimension > 1 ? signs.join() : '' };
}

/** Appends the point at a height on one of a column's lines. */
export function pushPoint(column: Column, line: number, height: number, points: number[]): void {
  const { axis, shear } = column.direction;
  let from = line * (column.dimension - 1);
  for (let other = 0; other < column.dimension; other++) {
    const plain = other === axis ? height : column.base.points[from++];
    points.push(shear ? plain + shear.slant[other] * (height - shear.pivot) : plain);
  }
}

/** Puts the column's nodes on one segment of each line. */
export function fill(column: Column, segment: number): Fragment {
  const { base, levels, nodes } = column;
  const points: number[] = [];
  const weights: number[] = [];
  for (let line = 0; line < base.weights.length; line++) {
    const start = levels[segment][line];
    const length = levels[segment + 1][line] - start;
    for (let node = 0; node < nodes.weights.length; node++) {
      pushPoint(column, line, start + length * nodes.points[node], points);
      weights.push(base.weights[line] * length * nodes.weights[node]);
    }
  }
  return { signs: column.signs[segment], points, weights };
}
