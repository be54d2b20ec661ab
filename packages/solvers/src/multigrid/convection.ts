import type { StoredMatrix } from '@slabwise/sparse/internal';
import { sampleNodes } from '../sample.js';

/**
 * The size of a row's skew part over its diagonal, at the upper quartile. It grows with the
 * lesser of the cell's Péclet and Courant numbers.
 */
export function convectionStrength(matrix: StoredMatrix): number {
  return sampleNodes(matrix.nodeCount, 0.75, (node) => matrix.skewness(node));
}
