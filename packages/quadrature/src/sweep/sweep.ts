import { boundingBox, sheared, type Box, type Polytope } from '../polytopes/polytope.js';
import { heightAt, prismsOf, type Prism } from '../polytopes/prisms.js';
import { eliminate, forCurves, nodesAlong, type Accuracy } from './accuracy.js';
import {
  crossingPairs,
  fill,
  stackBySearch,
  stackBySigns,
  type Column,
  type Fragment,
  type Lines,
} from './columns.js';
import {
  areKin,
  boundsOver,
  clamp,
  RestrictedField,
  ShearedField,
  type Field,
  type Layer,
} from './fields.js';
import { areTwins, GapField } from './gaps.js';
import { LIVE, partition, type Piece } from './partition.js';
import type { Work } from './work.js';

/** A layer has kinks at its ends, which would spoil the bounds on a facet that lay there. */
const LAYER_MARGIN = 1 / 32;

/**
 * Covers a polytope with fragments on which no field changes sign. This is the dimension reduction
 * of Saye (SIAM J. Sci. Comput. 37, 2015), with prisms in place of boxes.
 */
export function sweep(
  polytope: Polytope,
  fields: readonly Field[],
  accuracy: Accuracy,
  work: Work,
): Fragment[] {
  if (polytope.dimension === 0) return [{ signs: [], points: [], weights: [1] }];
  const fragments: Fragment[] = [];
  for (const piece of partition(polytope, fields, work)) {
    for (const column of columnsOf(piece, fields, accuracy, work)) {
      for (let segment = 0; segment < column.signs.length; segment++) {
        const fragment = fill(column, segment);
        if (accuracy.lattice || fragment.weights.some((weight) => weight > 0)) {
          fragments.push(fragment);
        }
      }
    }
  }
  return fragments;
}

/** Sweeps the base of each prism, broken wherever a zero leaves the prism or passes another. */
export function columnsOf(
  piece: Piece,
  fields: readonly Field[],
  accuracy: Accuracy,
  work: Work,
): Column[] {
  const { direction } = piece;
  const { axis, shear, monotone } = direction;
  const polytope = shear ? sheared(piece.polytope, shear) : piece.polytope;
  const { dimension } = polytope;
  const box = boundingBox(polytope);
  const { layers, expand } = layersOf(piece, fields, polytope, box);
  const gaps = (monotone ? crossingPairs(layers) : []).map(
    ([i, j]) => new GapField(layers[i], layers[j], work.tolerance),
  );
  const nodes = shear ? accuracy.nodes : nodesAlong(accuracy, axis);
  const columns: Column[] = [];
  for (const prism of prismsOf(polytope, axis, work.roundOff)) {
    const lids = [prism.bottom, prism.top];
    const traces: Field[] = [];
    for (const layer of layers) {
      lids.forEach((lid, side) => {
        const kin = { family: layer, rank: (2 * side - 1) * Math.sign(layer.slope) };
        traces.push(new RestrictedField(layer, lid, monotone ? kin : undefined));
      });
    }
    const needed = layers.length || shear ? forCurves(accuracy) : eliminate(accuracy, axis, lids);
    for (const fragment of sweep(prism.base, [...traces, ...gaps], needed, work)) {
      const lines = linesOver(fragment, prism, box.lower[axis], box.upper[axis]);
      const stacks =
        monotone || layers.length === 0
          ? [stackBySigns(layers, lines)]
          : stackBySearch(layers, lines, accuracy.lattice === true, work);
      for (const { base, levels, signs } of stacks) {
        columns.push({ base, levels, signs: signs.map(expand), dimension, direction, nodes });
      }
    }
  }
  return columns;
}

/** A layer for each live field that is not the twin of another, and the way back to all signs. */
function layersOf(
  { signs, direction: { axis, shear, monotone } }: Piece,
  fields: readonly Field[],
  polytope: Polytope,
  box: Box,
): { layers: Layer[]; expand: (layerSigns: readonly number[]) => number[] } {
  const { dimension } = polytope;
  const margin = LAYER_MARGIN * (box.upper[axis] - box.lower[axis]);
  const layers: Layer[] = [];
  const sources = fields.map((plain, index) => {
    if (signs[index] !== LIVE) return undefined;
    const field = shear ? new ShearedField(plain, shear) : plain;
    const bounds = monotone ? boundsOver(field, box) : undefined;
    const slope = bounds ? (bounds[2 * axis + 2] + bounds[2 * axis + 3]) / 2 : 0;
    const twin = layers.findIndex(
      (other) =>
        monotone && !areKin(other.field, field) && areTwins(other.field, field, polytope, box),
    );
    if (twin >= 0) return { layer: twin, factor: Math.sign(slope) * Math.sign(layers[twin].slope) };
    layers.push({
      field,
      dimension,
      axis,
      floor: box.lower[axis] - margin,
      ceiling: box.upper[axis] + margin,
      slope,
    });
    return { layer: layers.length - 1, factor: 1 };
  });
  const expand = (layerSigns: readonly number[]): number[] =>
    sources.map((from, index) => (from ? from.factor * layerSigns[from.layer] : signs[index]));
  return { layers, expand };
}

function linesOver(base: Fragment, { bottom, top }: Prism, floor: number, ceiling: number): Lines {
  const count = bottom.slopes.length;
  const bottoms = base.weights.map((_, line) =>
    clamp(heightAt(bottom, base.points, line * count), floor, ceiling),
  );
  const tops = bottoms.map((start, line) =>
    clamp(heightAt(top, base.points, line * count), start, ceiling),
  );
  return { base, bottoms, tops };
}
