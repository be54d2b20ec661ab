import { FONT_SIZE, polyline, type Pen, type Place } from './marks.js';
import { element, escapeText, fitText, textWidth } from './markup.js';
import { createScale, fitsAxis, type Axis, type Tick } from '@slabwise/viewer/internal';

export interface Series {
  /** Series with one label share a colour and an entry in the legend. */
  readonly label?: string;
  /** A null is drawn as a cross above the panel. */
  readonly points: readonly (readonly [x: number, y: number | null])[];
  /** Draws a guide y = c x^slope under the last points. Both axes must be logarithmic. */
  readonly slope?: number;
}

export interface Panel {
  /** Says what the vertical axis shows. */
  readonly title: string;
  readonly x: Axis & { readonly label: string };
  readonly y?: Axis;
  readonly series: readonly Series[];
}

export const PANEL = { width: 400, height: 300 } as const;

const MARGIN = { left: 56, right: 20, top: 44, bottom: 48 };
const MOST_MARKERS = 70;
/** A guide lies this factor below its series. */
const GUIDE_OFFSET = 2;

/** Draws from the origin, to the size `PANEL`. */
export function drawPanel(panel: Panel, penOf: (series: Series) => Pen): string {
  const { title, x: xAxis, y: yAxis = {}, series } = panel;
  const placed = series.map(({ points }) => points.filter(([x]) => fitsAxis(x, xAxis)));
  const drawn = placed.map((points) =>
    points.filter((point): point is Place => fitsAxis(point[1], yAxis)),
  );
  const guides = series.map(({ slope }, i) => guideUnder(drawn[i], slope));
  const xScale = createScale(
    placed.flat().map(([x]) => x),
    xAxis,
  );
  const yScale = createScale(
    [...drawn, ...guides].flat().map(([, y]) => y),
    yAxis,
  );

  const widths = yScale.ticks.map(({ label }) => textWidth(label, FONT_SIZE) + 12);
  const left = Math.max(MARGIN.left, ...widths);
  // A guide's label hangs below it.
  const floor = guides.flat().length > 0 ? FONT_SIZE : 0;
  const [right, bottom] = [PANEL.width - MARGIN.right, PANEL.height - MARGIN.bottom];
  const across = (x: number): number => left + xScale.share(x) * (right - left);
  const down = (y: number): number =>
    bottom - floor - yScale.share(y) * (bottom - floor - MARGIN.top);
  const place = ([x, y]: Place): Place => [across(x), down(y)];

  const curves = series.map((one, i) => {
    const pen = penOf(one);
    const places = placed[i].map(([x, y]) => (fitsAxis(y, yAxis) ? place([x, y]) : null));
    const missing = placed[i].filter((_, k) => !places[k]);
    const isMarked = (_: unknown, k: number): boolean =>
      places.length <= MOST_MARKERS || (!places[k - 1] && !places[k + 1]);
    return [
      drawGuide(guides[i].map(place), `slope ${one.slope}`.replace('-', '−'), pen),
      pen.line(places),
      pen.markers(places.filter(isMarked).filter((marked) => marked !== null)),
      pen.crosses(missing.map(([x]) => [across(x), MARGIN.top - 7])),
    ].join('');
  });
  const centred = (text: string, y: number, weight?: string): string =>
    element(
      'text',
      { x: (left + right) / 2, y, 'text-anchor': 'middle', 'font-weight': weight },
      escapeText(fitText(text, FONT_SIZE, right - left)),
    );
  return [
    centred(title, 24, 'bold'),
    centred(xAxis.label, bottom + 38),
    drawAxes({ left, right, top: MARGIN.top, bottom }, xScale.ticks, yScale.ticks, place),
    ...curves,
  ].join('');
}

type Frame = Readonly<Record<'left' | 'right' | 'top' | 'bottom', number>>;

function drawAxes(
  { left, right, top, bottom }: Frame,
  xTicks: readonly Tick[],
  yTicks: readonly Tick[],
  place: (point: Place) => Place,
): string {
  const [width, height] = [right - left, bottom - top];
  const gridLine = (...ends: Place[]): string =>
    element('path', { d: polyline(ends), stroke: '#e1e5ea' });
  const widest = Math.max(...xTicks.map(({ label }) => textWidth(label, FONT_SIZE)));
  const labelStride = Math.ceil((widest * xTicks.length) / width) || 1;
  const columns = xTicks.map((tick, i) => {
    const [x] = place([tick.value, 1]);
    const label = i % labelStride ? '' : drawTick(tick, [x, bottom + 18], 'middle');
    return gridLine([x, top], [x, bottom]) + label;
  });
  const rows = yTicks.map((tick) => {
    const [, y] = place([1, tick.value]);
    return gridLine([left, y], [right, y]) + drawTick(tick, [left - 6, y + 4], 'end');
  });
  const frame = element('rect', {
    x: left,
    y: top,
    width,
    height,
    fill: 'none',
    stroke: '#7b8794',
  });
  return [...columns, ...rows, frame].join('');
}

function drawTick({ label, exponent }: Tick, [x, y]: Place, anchor: string): string {
  const raised = exponent && element('tspan', { dy: -5, 'font-size': 10 }, escapeText(exponent));
  return element(
    'text',
    { x, y, 'text-anchor': anchor },
    escapeText(label) + (raised ?? '').trim(),
  );
}

function guideUnder(points: readonly Place[], slope: number | undefined): Place[] {
  if (slope === undefined || points.length < 2) return [];
  const ends = points.slice(-2);
  const factor = Math.min(...ends.map(([x, y]) => y / x ** slope)) / GUIDE_OFFSET;
  const guide = ends.map(([x]): Place => [x, factor * x ** slope]);
  return guide.every(([, y]) => y > 0 && y < Infinity) ? guide : [];
}

function drawGuide(ends: readonly Place[], label: string, { colour }: Pen): string {
  if (ends.length === 0) return '';
  const [[x0, y0], [x1, y1]] = ends;
  const rises = (x1 - x0) * (y1 - y0) < 0;
  const text = { x: (x0 + x1) / 2, y: (y0 + y1) / 2 + 13, 'text-anchor': rises ? 'start' : 'end' };
  return (
    element('path', { d: polyline(ends), stroke: colour, 'stroke-dasharray': '4 3' }) +
    element('text', { ...text, fill: colour, 'font-size': 12 }, escapeText(label))
  );
}
