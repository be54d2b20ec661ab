import type { Picture } from '@slabwise/core';
import type { Frame, FrameField, PackedMesh, Range } from '../recording.js';
import { packTables, unpackTables, type Table } from './integers.js';

/** Values are rounded to this many steps across their range in the frame. */
const LEVELS = 2 ** 16;

export interface FrameContents {
  readonly time: number;
  readonly picture: Pick<Picture, 'dimension' | 'points' | 'cells' | 'fields'>;
  /** A `CellStatus` for each cell of the mesh, or empty if that is not known. */
  readonly status: Uint8Array;
  /** The root of each aggregated cell, and -1 for the others. */
  readonly cellToRoot?: Int32Array;
}

/** Rounds and compresses one instant on a mesh. */
export function packFrame(mesh: PackedMesh, contents: FrameContents): Frame {
  const { time, picture, status, cellToRoot } = contents;
  const { dimension, points, cells } = picture;
  const fields = picture.fields.map(describeField);
  const data = packTables([
    { values: roundPoints(points, mesh), width: dimension },
    { values: cells, width: 2 ** dimension },
    { values: status, width: 1 },
    { values: cellToRoot ?? new Int32Array(0), width: 1 },
    ...picture.fields.map(({ values }, field) => roundValues(values, fields[field].ranges)),
  ]);
  return { time, fields, hasAggregates: cellToRoot?.some((root) => root >= 0) ?? false, data };
}

function roundPoints(points: Float64Array, { lower, quantum }: PackedMesh): Int32Array {
  const rounded = new Int32Array(points.length);
  for (let k = 0; k < points.length; k++)
    rounded[k] = Math.round((points[k] - lower[k % lower.length]) / quantum);
  return rounded;
}

function roundValues(values: Float64Array, ranges: readonly Range[]): Table {
  const rounded = new Int32Array(values.length);
  for (const [component, [least, most]] of ranges.entries())
    for (let k = component; k < values.length && most > least; k += ranges.length)
      rounded[k] = Math.round((LEVELS * (values[k] - least)) / (most - least));
  return { values: rounded, width: ranges.length };
}

function describeField({ name, components, values }: Picture['fields'][number]): FrameField {
  const ranges = Array.from({ length: components }, (_, k) => rangeOf(values, k, components));
  if (components === 1) return { name, ranges };
  return { name, ranges, magnitude: rangeOf(magnitudes(values, components), 0, 1) };
}

function rangeOf(values: Float64Array, first: number, stride: number): Range {
  let [least, most] = [Infinity, -Infinity];
  for (let k = first; k < values.length; k += stride) {
    if (values[k] < least) least = values[k];
    if (values[k] > most) most = values[k];
  }
  return least <= most ? [least, most] : [0, 0];
}

function magnitudes(values: Float64Array, components: number): Float64Array {
  const lengths = new Float64Array(values.length / components);
  for (let point = 0; point < lengths.length; point++) {
    let square = 0;
    for (let k = 0; k < components; k++) square += values[point * components + k] ** 2;
    lengths[point] = Math.sqrt(square);
  }
  return lengths;
}

/** Small quadrilaterals or hexahedra, whose points are in quanta and have three coordinates. */
export interface Body {
  readonly dimension: number;
  readonly points: Int32Array;
  readonly cells: Int32Array;
  /** Where a picture covers two phases, the one that each point belongs to. */
  readonly pointToPhase?: Int32Array;
}

export interface OpenFrame extends Body {
  readonly status: Int32Array;
  readonly cellToRoot: Int32Array;
  /** One value for each point: of a component, or without one of the magnitude. */
  values(field: number, component?: number): Float64Array;
}

export function openFrame({ data, fields }: Frame, dimension: number): OpenFrame {
  const [packedPoints, cells, status, cellToRoot, ...levels] = unpackTables(data);
  const count = packedPoints.length / dimension;
  const points = new Int32Array(3 * count);
  for (let point = 0; point < count; point++)
    for (let axis = 0; axis < dimension; axis++)
      points[3 * point + axis] = packedPoints[dimension * point + axis];

  function values(field: number, component?: number): Float64Array {
    const { ranges } = fields[field];
    const all = new Float64Array(levels[field].length);
    for (const [first, [least, most]] of ranges.entries())
      for (let k = first; k < all.length; k += ranges.length)
        all[k] = least + ((most - least) * levels[field][k]) / LEVELS;
    if (ranges.length === 1) return all;
    if (component === undefined) return magnitudes(all, ranges.length);
    return all.filter((_, k) => k % ranges.length === component);
  }
  const pointToPhase = levels[fields.findIndex(({ name }) => name === 'phase')];
  return { dimension, points, cells, pointToPhase, status, cellToRoot, values };
}
