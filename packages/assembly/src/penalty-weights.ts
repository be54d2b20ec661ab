import type { Expression } from '@slabwise/core';
import type { SlabMesh } from '@slabwise/fe-spaces';
import { cellCentre } from '@slabwise/mesh';
import type { Layout } from './layout.js';
import { PointValues } from './point-values.js';
import { placeOf } from './places.js';
import { ZERO_STATE, type State } from './state.js';

/** Evaluates a field's weight on pieces, at a point of the domain: elsewhere it may be undefined. */
export class PenaltyWeights {
  private readonly values: PointValues;

  constructor(weight: Expression, layout: Layout) {
    this.values = new PointValues([weight], layout);
  }

  on(slabMesh: SlabMesh, piece: number, step: number, state: State = ZERO_STATE): number {
    const { mesh } = slabMesh;
    const place = placeOf(slabMesh, piece);
    const { rule } = place.instant.cut.parts(place.cell)[place.part];
    const point = new Float64Array(mesh.dimension);
    if (rule) {
      const middle = Math.floor(rule.weights.length / 2) * mesh.dimension;
      point.set(rule.points.subarray(middle, middle + mesh.dimension));
    } else cellCentre(mesh, place.cell, point);
    return this.values.evaluate(state, place, point, step)[0];
  }
}
