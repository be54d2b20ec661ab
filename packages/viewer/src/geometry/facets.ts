import type { Faces } from './faces.js';

/** A square in the parameters of a face. In 2D the second parameter has no effect. */
export type Facet = readonly [face: number, s: number, t: number, side: number];

// prettier-ignore
export const CORNER_TO_PARAMETERS = [[0, 0], [1, 0], [1, 1], [0, 1]] as const;

/** Faces of cells, or parts of them: segments in 2D, and quadrilaterals in 3D. */
export class Facets {
  readonly cornerCount: number;
  /** Those of each facet's face. They are copied, since facets outlive the list of all faces. */
  readonly corners: Int32Array;
  private readonly parameters: Float32Array;

  constructor({ corners, cornerCount }: Faces, facets: readonly Facet[]) {
    this.cornerCount = cornerCount;
    this.corners = new Int32Array(facets.length * cornerCount);
    this.parameters = new Float32Array(2 * this.corners.length);
    facets.forEach(([face, s, t, side], facet) => {
      for (let k = 0, at = facet * cornerCount; k < cornerCount; k++, at++) {
        this.corners[at] = corners[face * cornerCount + k];
        this.parameters[2 * at] = s + side * CORNER_TO_PARAMETERS[k][0];
        this.parameters[2 * at + 1] = t + side * CORNER_TO_PARAMETERS[k][1];
      }
    });
  }

  /** Takes a table with a row for each point of the body to one with a row for each corner. */
  sample(table: ArrayLike<number>, width = 1): Float64Array {
    const { corners, cornerCount, parameters } = this;
    const sampled = new Float64Array(corners.length * width);
    for (let corner = 0; corner < corners.length; corner++) {
      const facet = Math.floor(corner / cornerCount);
      const s = parameters[2 * corner];
      const t = parameters[2 * corner + 1];
      for (let column = 0; column < width; column++)
        sampled[corner * width + column] = interpolate(this, facet, s, t, table, width, column);
    }
    return sampled;
  }
}

/** One column of a table of points, at some parameters of a face. */
export function interpolate(
  { corners, cornerCount }: Pick<Faces, 'corners' | 'cornerCount'>,
  face: number,
  s: number,
  t: number,
  table: ArrayLike<number>,
  width: number,
  column: number,
): number {
  const first = face * cornerCount;
  const near = mix(
    table[corners[first] * width + column],
    table[corners[first + 1] * width + column],
    s,
  );
  if (cornerCount === 2) return near;
  const far = mix(
    table[corners[first + 3] * width + column],
    table[corners[first + 2] * width + column],
    s,
  );
  return mix(near, far, t);
}

function mix(from: number, to: number, share: number): number {
  return from + share * (to - from);
}
