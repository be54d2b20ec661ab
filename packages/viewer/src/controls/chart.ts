import type { Curve, Quantity } from '../quantities.js';
import { createScale, fitsAxis, type Tick } from '../scale.js';
import { html, shortNumber, svg } from './dom.js';

const BOX = { width: 320, height: 150, top: 6, right: 12, bottom: 20, letter: 7 };
const COLOUR_COUNT = 6;
const MOST_MARKERS = 24;
const MOST_TIME_LABELS = 5;

export interface Chart {
  readonly element: HTMLElement;
  /** Moves the cursor, and gives the values there in the legend. */
  mark(time: number): void;
}

/** A quantity over time. A click on it seeks. */
export function createChart(
  quantity: Quantity,
  curves: readonly Curve[],
  seek: (time: number) => void,
): Chart {
  const points = curves.flatMap((curve) => curve.points);
  const times = [...new Set(points.map(([time]) => time))];
  const values = points.map(([, value]) => value).filter((value) => fitsAxis(value, quantity));
  const [xScale, yScale] = [createScale(times, {}), createScale(values, quantity)];
  const widths = yScale.ticks.map(({ label, exponent = '' }) => (label + exponent).length);
  const left = 11 + BOX.letter * Math.max(4, ...widths);
  const [right, bottom] = [BOX.width - BOX.right, BOX.height - BOX.bottom];
  const across = (time: number): number => left + xScale.share(time) * (right - left);
  const down = (value: number): number => bottom - yScale.share(value) * (bottom - BOX.top);

  const stride = Math.ceil(xScale.ticks.length / MOST_TIME_LABELS);
  const cursor = svg('path', { class: 'sw-cursor' });
  const image = svg(
    'svg',
    { viewBox: `0 0 ${BOX.width} ${BOX.height}`, role: 'img' },
    ...yScale.ticks.flatMap((tick) => [
      svg('path', { class: 'sw-grid', d: `M${left} ${down(tick.value)}H${right}` }),
      tickLabel(tick, left - 6, down(tick.value) + 3.5, 'end'),
    ]),
    ...xScale.ticks.map(
      (tick, k) => k % stride === 0 && tickLabel(tick, across(tick.value), bottom + 15, 'middle'),
    ),
    cursor,
    ...curves.map((curve, k) => {
      const places = curve.points.map(([time, value]) =>
        fitsAxis(value, quantity) ? `${across(time).toFixed(1)} ${down(value).toFixed(1)}` : '',
      );
      return drawCurve(places, k);
    }),
  );
  image.setAttribute('aria-label', `${quantity.title} over time`);

  const readouts = curves.map(() => html('output', { 'aria-live': 'off' }));
  const legend = curves.map(({ label }, k) =>
    html('span', {}, html('i', { class: colourClass(k) }), label && `${label} `, readouts[k]),
  );
  function showAt(time: number): void {
    // The start of a run has a frame, but no step.
    const isPlotted = time >= times[0];
    cursor.setAttribute('d', isPlotted ? `M${across(time)} ${BOX.top}V${bottom}` : '');
    curves.forEach((curve, k) => {
      // A run that is shown beside another may not have come so far.
      const value = isPlotted ? curve.points.find(([t]) => t >= time)?.[1] : undefined;
      if (value === undefined) readouts[k].textContent = '';
      else readouts[k].textContent = value === null ? 'outside' : shortNumber(value, 6);
    });
  }
  function timeUnder({ clientX }: MouseEvent): number {
    const bounds = image.getBoundingClientRect();
    const x = ((clientX - bounds.left) / bounds.width) * BOX.width;
    return nearestBy(times, (time) => across(time) - x)!;
  }
  let marked = times[0];
  image.addEventListener('pointermove', (event) => showAt(timeUnder(event)));
  image.addEventListener('pointerleave', () => showAt(marked));
  image.addEventListener('click', (event) => seek(timeUnder(event)));

  const caption = html('figcaption', {}, html('b', {}, quantity.title), ...legend);
  return {
    element: html('figure', { class: 'sw-card sw-chart' }, caption, image),
    mark: (time) => showAt((marked = time)),
  };
}

/** An empty place breaks the line. A point that stands alone always gets a marker. */
function drawCurve(places: readonly string[], index: number): SVGElement {
  const line = places.map((place, k) => place && `${places[k - 1] ? 'L' : 'M'}${place}`);
  const markers = places.filter(
    (place, k) => place && (places.length <= MOST_MARKERS || !(places[k - 1] || places[k + 1])),
  );
  return svg(
    'g',
    { class: colourClass(index) },
    svg('path', {
      class: 'sw-curve',
      d: line.join(''),
      'stroke-dasharray': index % 2 ? '5 4' : '',
    }),
    svg('path', { class: 'sw-markers', d: markers.map((place) => `M${place}h0`).join('') }),
  );
}

function colourClass(index: number): string {
  return `sw-series-${index % COLOUR_COUNT}`;
}

function tickLabel({ label, exponent }: Tick, x: number, y: number, anchor: string): SVGElement {
  const raised = exponent && svg('tspan', { dy: -4, 'font-size': 8.5 }, exponent);
  return svg('text', { x, y, 'text-anchor': anchor }, label, raised);
}

export function nearestBy<Item>(
  items: readonly Item[],
  offset: (item: Item) => number,
): Item | undefined {
  let nearest = items[0];
  for (const item of items) if (Math.abs(offset(item)) < Math.abs(offset(nearest))) nearest = item;
  return nearest;
}
