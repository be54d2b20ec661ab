import { findBoundary, type Boundary } from '../geometry/boundary.js';
import { sectionOfBody, sectionOfMesh, type Plane } from '../geometry/section.js';
import { openFrame, type OpenFrame } from '../packing/frame.js';
import { openMesh, type OpenMesh } from '../packing/mesh.js';
import type { Frame, PackedMesh } from '../recording.js';
import { drawArrows } from './arrows.js';
import type { Easel } from './easel.js';
import { drawAggregates, drawCutCells, drawMesh } from './layers.js';
import { drawOutline, drawSurface, type Finish } from './surface.js';

/** How each style draws the surface behind the slice, and in front of it. */
const STYLE_TO_FINISHES = {
  cutaway: ['opaque', 'glass'],
  inside: ['open', 'open'],
  glass: ['glass', 'glass'],
  solid: ['opaque', 'opaque'],
  hidden: [],
} as const satisfies Record<string, readonly Finish[]>;

export type SurfaceStyle = keyof typeof STYLE_TO_FINISHES;

export interface Channel {
  readonly label: string;
  readonly field: number;
  /** Absent for a scalar or a magnitude. */
  readonly component?: number;
}

export interface Look {
  readonly channel?: Channel;
  readonly layers: Readonly<Record<'mesh' | 'cut' | 'aggregates' | 'arrows', boolean>>;
  /** The share runs from 0 to 1 across the mesh. */
  readonly slice: { readonly axis: number; readonly share: number };
  readonly surface: SurfaceStyle;
}

/** A slice keeps this many quanta off the planes of a grid, where rounding would pick the cells. */
const SLICE_NUDGE = 3.5;
/** Boundaries are slow to find, so they are kept, up to some 150 MB. */
const MOST_KEPT_CORNERS = 4e6;

/** Draws the frames of one mesh. It keeps what it has worked out for as long as that holds. */
export class Scene {
  readonly mesh: OpenMesh;
  private readonly open = rememberLast(openFrame);
  private readonly valuesOf = rememberLast(valuesOf);
  private readonly planeOf = rememberLast(planeOf);
  private readonly sectionOfBody = rememberLast(sectionOfBody);
  private readonly sectionOfMesh = rememberLast(sectionOfMesh);
  private readonly findBoundary = rememberLast(findBoundary);
  private readonly frameToBoundary = new WeakMap<Frame, Boundary>();
  private keptCorners = 0;

  constructor(mesh: PackedMesh) {
    this.mesh = openMesh(mesh);
  }

  draw(easel: Easel, frame: Frame, { channel, layers, slice, surface: style }: Look): void {
    const { mesh } = this;
    const body = this.open(frame, mesh.dimension);
    const values = this.valuesOf(body, channel?.field, channel?.component);
    const boundary = this.boundaryOf(frame, body);
    const onBoundary = boundary.facets.sample(values);
    const plane = this.planeOf(mesh, slice.axis, slice.share);
    const [behind, inFront]: readonly Finish[] = STYLE_TO_FINISHES[style];
    const near = easel.camera.axes[2][slice.axis] < 0 ? -1 : 1;

    // Whatever is on the far side of the slice can hide nothing on the near side.
    easel.raster.clear(easel.palette.ground);
    drawBox(easel, mesh.size, plane);
    if (plane && behind) drawSurface(easel, boundary, onBoundary, plane, -near, behind);
    const section = this.sectionOfBody(body, values, plane);
    const paint = { ramp: easel.palette.ramp };
    for (let polygon = 0; polygon < section.polygonToCell.length; polygon++)
      easel.fill(easel.placePolygon(section, polygon), paint);
    if (layers.mesh) drawMesh(easel, this.sectionOfMesh(mesh, plane));
    if (layers.cut) drawCutCells(easel, this.sectionOfMesh(mesh, plane), body);
    if (layers.aggregates) drawAggregates(easel, this.sectionOfMesh(mesh, plane), body, mesh);
    // An interface has colour on both sides, so it needs a line that shows on any.
    const { ground, ink } = easel.palette;
    if (body.pointToPhase) drawOutline(easel, boundary, easel.pen(ground, 0.5, 2.4), plane);
    drawOutline(easel, boundary, easel.pen(ink, 0.85, 1.1), plane);
    const field = layers.arrows ? vectorFieldOf(frame, mesh.dimension, channel) : -1;
    if (field >= 0) {
      const { ranges, magnitude } = frame.fields[field];
      const components = ranges.map((_, component) => body.values(field, component));
      drawArrows(easel, section, body, components, magnitude![1]);
    }
    if (plane && inFront) drawSurface(easel, boundary, onBoundary, plane, near, inFront);
  }

  private boundaryOf(frame: Frame, body: OpenFrame): Boundary {
    const known = this.frameToBoundary.get(frame);
    if (known) return known;
    const boundary = this.findBoundary(body);
    if (this.keptCorners < MOST_KEPT_CORNERS) this.frameToBoundary.set(frame, boundary);
    this.keptCorners += boundary.facets.corners.length;
    return boundary;
  }
}

/** The field that gets arrows: the one in colour if it is a vector, else the first that is, else -1. */
export function vectorFieldOf({ fields }: Frame, dimension: number, channel?: Channel): number {
  const isVector = fields.map(({ ranges }) => ranges.length === dimension);
  return channel && isVector[channel.field] ? channel.field : isVector.indexOf(true);
}

function valuesOf(body: OpenFrame, field?: number, component?: number): Float64Array {
  if (field === undefined) return new Float64Array(body.points.length / 3);
  return body.values(field, component);
}

function planeOf({ dimension, size }: OpenMesh, axis: number, share: number): Plane | undefined {
  if (dimension === 2) return undefined;
  return { axis, offset: Math.min(share * size[axis] + SLICE_NUDGE, size[axis] - SLICE_NUDGE) };
}

/** The edges of the mesh's bounding box, and of the slice within it. */
function drawBox(easel: Easel, size: readonly number[], plane?: Plane): void {
  const pen = easel.pen(easel.palette.ink, 0.22, 0.8);
  for (let corner = 0; corner < (plane ? 8 : 4); corner++) {
    const from = size.map((length, axis) => (corner & (1 << axis) ? length : 0));
    for (let axis = 0; axis < 3; axis++) {
      if (from[axis] === size[axis]) continue;
      const to = from.with(axis, size[axis]);
      easel.segment(from, to, pen);
      if (plane && axis !== plane.axis && from[plane.axis] === 0)
        easel.segment(from.with(plane.axis, plane.offset), to.with(plane.axis, plane.offset), pen);
    }
  }
}

function rememberLast<Arguments extends unknown[], Result>(
  compute: (...given: Arguments) => Result,
): (...given: Arguments) => Result {
  let last: { given: Arguments; result: Result } | undefined;
  return (...given) => {
    if (!last?.given.every((argument, k) => argument === given[k]))
      last = { given, result: compute(...given) };
    return last.result;
  };
}
