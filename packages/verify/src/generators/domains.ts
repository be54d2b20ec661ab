import fc from 'fast-check';
import type { ShapeData } from '../data.js';
import type { Setting } from './meshes.js';
import { affineText, decimals, drifting, filled, listOf, oneOf, tidy } from './numbers.js';
import { turned } from './shapes.js';

/**
 * Domains on which a sound method must work: for t from 0 to 1 each is connected, holds the corner
 * cell of any of `meshes`, and moves by about a cell. With `moving: false` they stand still.
 * With `flat` their boundaries are planes, on which quadrature is exact.
 */
export function movingDomains({
  dimension,
  moving = true,
  flat = false,
}: Pick<Setting, 'dimension'> & {
  readonly moving?: boolean;
  readonly flat?: boolean;
}): fc.Arbitrary<ShapeData> {
  const speed = moving ? 1 : 0;
  const halfspace = fc
    .tuple(drifting(0.5, 0.65, 0.2 * speed), listOf(dimension - 1, decimals(0, 1, 1)))
    .map(([at, tilt]) => ({
      halfspace: { point: [at, ...filled(dimension - 1, 0.5)], normal: [1, ...tilt] },
    }));
  const box = listOf(dimension, drifting(0.55, 0.8, 0.15 * speed)).map((max) => ({
    box: { min: filled(dimension, 0), max },
  }));
  const ball = fc
    .tuple(listOf(dimension, drifting(0.1, 0.2, 0.1 * speed)), drifting(0.62, 0.7, 0.08 * speed))
    .map(([center, radius]) => ({ ball: { center, radius } }));
  const roundHole = fc
    .tuple(listOf(dimension, drifting(0.46, 0.54, 0.08 * speed)), decimals(0.08, 0.2))
    .map(([center, radius]) => ({ ball: { center, radius } }));
  const block = listOf(dimension, decimals(0.08, 0.18)).map((halves) => ({
    box: {
      min: halves.map((half) => tidy(0.5 - half)),
      max: halves.map((half) => tidy(0.5 + half)),
    },
  }));
  const around = (holes: fc.Arbitrary<ShapeData>): fc.Arbitrary<ShapeData> =>
    holes.map((complement) => ({ complement }));
  const planar = [halfspace, box, around(turned(dimension, block, speed))];
  return oneOf<ShapeData>(...planar, ...(flat ? [] : [ball, around(roundHole)]));
}

export interface Wall {
  /** The unit cube without the wall. */
  readonly domain: ShapeData;
  /** A formula that is negative on one side of the wall, and positive on the other. */
  readonly side: string;
}

/** Flat walls, far thinner than a cell, that cut the unit cube in two. */
export function thinWalls({ dimension }: Setting): fc.Arbitrary<Wall> {
  return fc
    .tuple(
      decimals(0.42, 0.56),
      listOf(dimension - 1, decimals(-0.2, 0.2, 1)),
      fc.integer({ min: 2, max: 6 }),
    )
    .map(([at, tilt, digits]) => {
      const [normal, thickness] = [[1, ...tilt], 10 ** -digits];
      const point = (x: number): number[] => [tidy(x), ...filled(dimension - 1, 0.5)];
      const middle = tilt.reduce((total, slope) => total + slope / 2, at + thickness / 2);
      return {
        domain: {
          union: [
            { halfspace: { point: point(at), normal } },
            {
              halfspace: { point: point(at + thickness), normal: normal.map((entry) => 0 - entry) },
            },
          ],
        },
        side: affineText(-middle, normal),
      };
    });
}
