import type { Raster } from './raster.js';

/** In pixels. */
const LEAST_DEPTH = 8;

/** Chords of one curve leave hairline gaps between facets. A pixel sunk between two takes the first's place. */
export function sealCracks({ width, pixels, depths, levels }: Raster): void {
  const colours = new Uint32Array(pixels.buffer);
  for (let pixel = width; pixel < depths.length - width; pixel++) {
    const rim = depths[pixel] + LEAST_DEPTH;
    let source: number;
    if (depths[pixel - 1] > rim && depths[pixel + 1] > rim) source = pixel - 1;
    else if (depths[pixel - width] > rim && depths[pixel + width] > rim) source = pixel - width;
    else continue;
    colours[pixel] = colours[source];
    depths[pixel] = depths[source];
    levels[pixel] = levels[source];
  }
}
