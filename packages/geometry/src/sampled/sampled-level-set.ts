import { inputError, type Point, type Region, type Shape, type Solid } from '@slabwise/core';
import { intersection } from '../boolean.js';
import { box } from '../box.js';
import { DeferredRegion } from '../deferred.js';
import { checkLength } from '../parameters.js';
import { axisPlane } from '../plane.js';
import { join, negate } from '../region.js';
import { createShape, named, type Nameable } from '../shape.js';
import { Frames } from './frames.js';
import { fitSpline } from './spline-fit.js';
import { SplineSurface, type SampleGrid } from './spline.js';

export interface SampledLevelSetOptions extends Nameable {
  /** Where the first and the last sample lie. */
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** How many samples lie along each axis: four or more. */
  readonly counts: readonly number[];
  /** The time of each frame, ascending. With one frame the shape is at rest, and needs none. */
  readonly times?: readonly number[];
  /** The samples of each frame, with x fastest, then y. Negative inside. They are not copied. */
  readonly values: readonly ArrayLike<number>[];
}

const FEWEST_SAMPLES = 4;
/** A cell that spans more samples is cut in blocks, so that its rule sees all their detail. */
const WIDEST_BLOCK = 3.5;
/** In spacings. */
const BLOCK_OVERLAP = 1e-6;

/**
 * The points where a function that is known on a grid is negative, up to half a spacing beyond the
 * outer samples. It is a cubic spline in space, and piecewise cubic in time.
 */
export function sampledLevelSet(options: SampledLevelSetOptions): Shape {
  checkGrid(options);
  checkFrames(options);
  const { min, max, counts, times = [0], values, name } = options;
  const spacing = counts.map((count, axis) => (max[axis] - min[axis]) / (count - 1));
  const grid = { min: [...min], spacing, counts: [...counts] };
  const frames = new Frames([...times], [...values], grid.counts);
  const negative = createShape({
    kind: 'sampled level set',
    moving: values.length > 1,
    dimension: counts.length,
    build(time?: number): Solid {
      const frame = time === undefined ? undefined : frames.at(time);
      const coefficients = frame?.coefficients ?? fitSpline(values[0], counts);
      return solidBelow(new SplineSurface(grid, coefficients, frame?.rates), grid);
    },
  });
  const extent = box({
    min: min.map((low, axis) => low - spacing[axis] / 2),
    max: max.map((high, axis) => high + spacing[axis] / 2),
  });
  const shape = intersection([extent, negative]);
  return name === undefined ? shape : named(name, shape);
}

function solidBelow(surface: SplineSurface, { min, spacing, counts }: SampleGrid): Solid {
  const below: Region = { kind: 'below', surface };
  const bounds = new Float64Array(8);

  function localise(lower: Point, upper: Point): Region {
    const sign = surface.signOver(lower, upper);
    if (sign !== 0) return sign < 0;
    const [from, to] = [lower, upper].map((corner) =>
      counts.map((count, k) => Math.max(0, Math.min(count - 1, (corner[k] - min[k]) / spacing[k]))),
    );
    const widths = to.map((end, axis) => end - from[axis]);
    const axis = widths.indexOf(Math.max(...widths));
    if (widths[axis] > WIDEST_BLOCK) {
      const level = min[axis] + Math.round(from[axis] + widths[axis] / 2) * spacing[axis];
      const [low, high] = [Array.from(lower), Array.from(upper)];
      return new DeferredRegion(() => inBlocks(low, high, axis, level));
    }
    surface.bounds(lower, upper, bounds);
    return bounds[0] > 0 ? false : bounds[1] < 0 || below;
  }

  /** The blocks overlap a little, so that each is right on the plane between them. */
  function inBlocks(lower: number[], upper: number[], axis: number, level: number): Region {
    const overlap = BLOCK_OVERLAP * spacing[axis];
    const first = localise(lower, upper.with(axis, level + overlap));
    const second = localise(lower.with(axis, level - overlap), upper);
    if (typeof first === 'boolean' && first === second) return first;
    const side: Region = { kind: 'below', surface: axisPlane(lower.length, axis, level) };
    return join(
      'union',
      join('intersection', side, first),
      join('intersection', negate(side), second),
    );
  }

  return { localise };
}

function checkGrid({ min, max, counts }: SampledLevelSetOptions): void {
  checkLength(min, ['min']);
  checkLength(max, ['max'], min.length);
  checkLength(counts, ['counts'], min.length);
  counts.forEach((count, axis) => {
    if (!Number.isInteger(count) || count < FEWEST_SAMPLES) {
      const message = `give a whole number of samples, at least ${FEWEST_SAMPLES}, not ${count}.`;
      throw inputError(message, { path: ['counts', axis] });
    }
    if (!(max[axis] > min[axis] && Number.isFinite(max[axis] - min[axis]))) {
      const message = `max (${max[axis]}) must be greater than min (${min[axis]}), and both finite.`;
      throw inputError(message, { path: ['max', axis] });
    }
  });
}

function checkFrames({ counts, times = [0], values }: SampledLevelSetOptions): void {
  if (!Array.isArray(values) || typeof values[0] !== 'object') {
    throw inputError('give a list of frames, each a flat list of samples.', { path: ['values'] });
  }
  if (times.length !== values.length) {
    throw inputError(`give a time for each of the ${values.length} frames.`, { path: ['times'] });
  }
  const size = counts.reduce((total, count) => total * count);
  values.forEach((samples: ArrayLike<number>, frame) => {
    if (!Number.isFinite(times[frame]) || times[frame] <= times[frame - 1]) {
      throw inputError('times must be finite, and increase.', { path: ['times', frame] });
    }
    if (samples?.length !== size) {
      const message = `give ${counts.join(' x ')} = ${size} samples in one flat list, not ${samples?.length}.`;
      throw inputError(message, { path: ['values', frame] });
    }
    for (let at = 0; at < size; at++) {
      if (Number.isFinite(samples[at])) continue;
      throw inputError(`give a finite number, not ${samples[at]}.`, {
        path: ['values', frame, at],
      });
    }
  });
}
