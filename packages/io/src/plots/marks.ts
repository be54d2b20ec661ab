import { element, pixels } from './markup.js';

export const INK = '#1f2933';
export const FONT_SIZE = 13;

export type Place = readonly [x: number, y: number];

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
/** A disc, a square, a triangle and a diamond, each around the current point. */
const MARKERS = [
  'm-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z',
  'm-2.9-2.9h5.8v5.8h-5.8z',
  'm0-4l3.8 6.8h-7.6z',
  'm0-4l4 4l-4 4l-4-4z',
];
const CROSS = 'm-3-3l6 6m-6 0l6-6';

/** How one series is drawn. Each function gives markup. */
export interface Pen {
  readonly colour: string;
  /** The line breaks at each null. */
  line(places: readonly (Place | null)[]): string;
  markers(places: readonly Place[]): string;
  crosses(places: readonly Place[]): string;
}

export function createPen(index: number): Pen {
  const colour = COLOURS[index % COLOURS.length];
  const stroke = { fill: 'none', stroke: colour, 'stroke-width': 1.6, 'stroke-linejoin': 'round' };
  return {
    colour,
    line: (places) => element('path', { d: polyline(places), ...stroke }),
    markers: (places) =>
      element('path', { d: stamp(MARKERS[index % MARKERS.length], places), fill: colour }),
    crosses: (places) => element('path', { d: stamp(CROSS, places), ...stroke }),
  };
}

export function polyline(places: readonly (Place | null)[]): string {
  return places
    .map((place, i) => (place ? `${places[i - 1] ? 'L' : 'M'}${place.map(pixels).join(' ')}` : ''))
    .join('');
}

function stamp(shape: string, places: readonly Place[]): string {
  return places.map((place) => polyline([place]) + shape).join('');
}
