export type Colour = readonly [red: number, green: number, blue: number];

/** Samples of viridis, whose lightness rises evenly, also for colour-blind eyes. */
// prettier-ignore
export const VALUE_COLOURS: readonly Colour[] = [
  [68, 1, 84], [72, 40, 120], [62, 73, 137], [49, 104, 142], [38, 130, 142],
  [31, 158, 137], [53, 183, 121], [110, 206, 88], [181, 222, 43], [253, 231, 37],
];

/** For a domain that has no field on it. */
export const PLAIN_COLOUR: Colour = [126, 170, 214];
export const CUT_COLOUR: Colour = [255, 122, 26];
export const GLASS_COLOUR: Colour = [120, 144, 178];
export const DARK: Colour = [16, 22, 32];
export const WHITE: Colour = [255, 255, 255];

// prettier-ignore
export const AGGREGATE_COLOURS: readonly Colour[] = [
  [255, 107, 107], [255, 184, 77], [116, 192, 252], [229, 153, 247],
  [140, 233, 154], [250, 162, 193], [151, 117, 250],
];

export const RAMP_SIZE = 512;

/** `RAMP_SIZE` colours that pass through the stops, each as red, green and blue. */
export function createRamp(stops: readonly Colour[]): Uint8Array {
  return new Uint8Array(3 * RAMP_SIZE).map((_, k) => {
    const place = (Math.floor(k / 3) / (RAMP_SIZE - 1)) * (stops.length - 1);
    const [below, above] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
    return Math.round(below[k % 3] + (place % 1) * (above[k % 3] - below[k % 3]));
  });
}

export function cssColour(colour: Colour): string {
  return `rgb(${colour.join(' ')})`;
}
