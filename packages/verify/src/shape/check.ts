import { inputError, type Shape } from '@slabwise/core';
import {
  checkProduct,
  checkProperties,
  property,
  type CheckOptions,
  type Passed,
  type Property,
  type Verdict,
} from '../property.js';
import { bounds, gradient, localise, motion } from './judges.js';
import { findSite, probes, type Extent, type Site } from './sites.js';

export interface ShapeCheckOptions extends Omit<CheckOptions, 'dimensions' | 'cellShapes'> {
  /** The corners of a box in which to look. The shape should fill between 1% and 99% of it. */
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** The times at which to look. The defaults are 0 and 1. */
  readonly start?: number;
  readonly end?: number;
  /** Whether a point belongs to the shape, by some other route. It adds the property `membership`. */
  inside?(point: readonly number[], time: number): boolean;
}

/** Resolves if the shape agrees with itself near its boundary, and throws a `CheckFailure` if not. */
export async function checkShape(shape: Shape, options: ShapeCheckOptions): Promise<Passed> {
  checkProduct('shape', shape, 'at');
  const extent = extentOf(options);
  const { inside } = options;
  const atSites = (judge: (site: Site) => Verdict): Property =>
    property({
      runs: [40, 40],
      cases: () => probes(extent),
      judge: (probe) => judge(findSite(shape, extent, probe)),
    });
  return checkProperties(
    'shape',
    {
      localise: atSites((site) => localise(site)),
      ...(inside && { membership: atSites((site) => localise(site, inside)) }),
      gradient: atSites(gradient),
      bounds: atSites(bounds),
      motion: atSites(motion),
    },
    { ...options, dimensions: [extent.min.length as 2 | 3], cellShapes: ['cube'] },
  );
}

function extentOf(options: ShapeCheckOptions | undefined): Extent {
  const { min = [], max = [], start = 0, end = 1 } = options ?? {};
  const ascends = (from: number, to: number): boolean => to > from && to - from < Infinity;
  if (
    ![2, 3].includes(min.length) ||
    max.length !== min.length ||
    !min.every((from, axis) => ascends(from, max[axis]))
  )
    throw inputError('give min and max, the corners of a box in 2D or 3D around the shape.', {
      path: ['min'],
    });
  if (!ascends(start, end)) throw inputError('end must come after start.', { path: ['end'] });
  return { min, max, start, end };
}
