import fc from 'fast-check';
import type { MeshData, ShapeData } from '../data.js';
import { unitMesh, type Setting } from './meshes.js';
import { decimals, filled, listOf, oneOf, tidy } from './numbers.js';

export interface Sliver {
  readonly mesh: MeshData;
  /** How far the domain reaches into some cells, as a share of their edge: 1e-4 to 1e-9. */
  readonly depth: number;
  readonly domain: ShapeData;
  /** The same domain, reaching in by another share. */
  withDepth(depth: number): ShapeData;
}

const CELLS = 4;

/** Domains that barely enter some cells: along a grid plane, at a node, at a corner, or with a cap. */
export function slivers(setting: Setting): fc.Arbitrary<Sliver> {
  const { dimension } = setting;
  const others = dimension - 1;
  type Family = (x: number) => ShapeData;
  const plane =
    (normal: number[]): Family =>
    (x) => ({
      halfspace: { point: [x, ...filled(others, 0.5)], normal },
    });
  const corner: Family = (x) => ({ box: { min: filled(dimension, 0), max: filled(dimension, x) } });
  const cap =
    (across: number[]): Family =>
    (x) => ({
      ball: { center: [tidy(x - 0.6), ...across], radius: 0.6 },
    });
  const families = oneOf(
    fc.constant(plane([1, ...filled(others, 0)])),
    listOf(others, decimals(0.1, 1, 1)).map((tilt) => plane([1, ...tilt])),
    fc.constant(corner),
    listOf(others, decimals(0.25, 0.5)).map(cap),
  );
  return fc.tuple(families, fc.integer({ min: 4, max: 9 })).map(([family, digits]) => {
    const withDepth = (share: number): ShapeData => family(tidy(0.5 + share / CELLS));
    const depth = Number(`1e-${digits}`);
    return { mesh: unitMesh(setting, CELLS), depth, domain: withDepth(depth), withDepth };
  });
}
