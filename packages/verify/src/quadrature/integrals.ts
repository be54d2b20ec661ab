import type { Cut, CutQuadrature, Part, Rule } from '@slabwise/core';
import { cellRule } from '@slabwise/fe-spaces';
import { buildMesh, buildShape } from '../build.js';
import type { MeshData, ShapeData } from '../data.js';

export interface Scene {
  readonly mesh: MeshData;
  readonly domain: ShapeData;
  readonly degree: number;
  /** The time. The default is 0. */
  readonly at?: number;
}

export interface PlacedPart extends Part {
  readonly cell: number;
  readonly index: number;
  readonly rule: Rule;
}

/** Every part, with a rule also where it is a whole cell. */
export function cutScene(
  quadrature: CutQuadrature,
  scene: Scene,
): { cut: Cut; parts: PlacedPart[] } {
  const mesh = buildMesh(scene.mesh);
  const cut = quadrature.cut(mesh, buildShape(scene.domain).at(scene.at ?? 0), scene.degree);
  const parts = Array.from(cut.status, (_, cell) =>
    cut
      .parts(cell)
      .map(({ volume, boundaries, rule = cellRule(mesh, cell, scene.degree) }, index) => ({
        cell,
        index,
        volume,
        boundaries,
        rule,
      })),
  );
  return { cut, parts: parts.flat() };
}

export type Integrand = (point: Float64Array, index: number) => number;

export function integrate({ points, weights }: Rule, integrand: Integrand): number {
  const point = new Float64Array(points.length / weights.length || 0);
  let total = 0;
  for (let k = 0; k < weights.length; k++) {
    for (let axis = 0; axis < point.length; axis++) point[axis] = points[k * point.length + axis];
    total += weights[k] * integrand(point, k);
  }
  return total;
}

export function sumOver<Item>(items: readonly Item[], term: (item: Item) => number): number {
  return items.reduce((total, item) => total + term(item), 0);
}
