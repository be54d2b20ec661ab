import { inputError, unknownName, type Shape, type Solid } from '@slabwise/core';
import { intersection } from '../boolean.js';
import { box } from '../box.js';
import { checkLength } from '../parameters.js';
import { createShape, named, type Nameable } from '../shape.js';
import { solidBelow } from './blocks.js';
import { blur } from './blur.js';
import { Frames } from './frames.js';
import { fitSpline } from './spline-fit.js';
import { SplineSurface } from './spline.js';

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
  /** The deviation of a Gaussian blur, in samples (0). About 1.5 takes the steps out of a mask. */
  readonly smoothing?: number;
}

const FEWEST_SAMPLES = 4;
const MOST_SMOOTHING = 100;

/**
 * The points where a function that is known on a grid is negative, up to half a spacing beyond the
 * outer samples. It is a cubic spline in space, and piecewise cubic in time.
 */
export function sampledLevelSet(options: SampledLevelSetOptions): Shape {
  checkGrid(options);
  checkFrames(options);
  const { min, max, counts, times = [0], values, smoothing = 0, name, ...others } = options;
  const [key] = Object.keys(others);
  if (key)
    throw inputError(
      unknownName('option', key, ['min', 'max', 'counts', 'times', 'values', 'smoothing', 'name']),
      { path: [key] },
    );
  if (!(smoothing >= 0 && smoothing <= MOST_SMOOTHING)) {
    throw inputError(`give a number of samples from 0 to ${MOST_SMOOTHING}.`, {
      path: ['smoothing'],
    });
  }
  const spacing = counts.map((count, axis) => (max[axis] - min[axis]) / (count - 1));
  const grid = { min: [...min], spacing, counts: [...counts] };
  const fit = (frame: number): Float64Array =>
    fitSpline(blur(values[frame], grid.counts, smoothing), grid.counts);
  const frames = new Frames([...times], fit);
  const negative = createShape({
    kind: 'sampled level set',
    moving: values.length > 1,
    dimension: counts.length,
    build(time?: number): Solid {
      const frame = time === undefined ? undefined : frames.at(time);
      const coefficients = frame?.coefficients ?? fit(0);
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
