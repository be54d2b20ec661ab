import { createPen, FONT_SIZE, INK } from './marks.js';
import { element, escapeText, fitText, textWidth } from './markup.js';
import { drawPanel, PANEL, type Panel, type Series } from './panel.js';
import { fitsAxis } from '@slabwise/viewer/internal';

export interface Plot {
  readonly title?: string;
  readonly panels: readonly Panel[];
  /** Panels per row (up to 3). */
  readonly columns?: number;
  /** What a cross stands for, such as `singular`. */
  readonly missing?: string;
}

const TITLE = { fontSize: 15, height: 30 };
const LEGEND = { lineHeight: 22, sampleWidth: 34, gap: 16, margin: 16 };

/** Line plots as one SVG image. It has a white ground of its own, so it suits dark pages too. */
export function plotSvg({ title, panels, columns: wanted, missing = 'no value' }: Plot): string {
  const columns = wanted ?? (panels.length === 4 ? 2 : Math.max(1, Math.min(panels.length, 3)));
  const width = columns * PANEL.width;
  const top = title ? TITLE.height : 0;
  const bottom = top + Math.ceil(panels.length / columns) * PANEL.height;
  const labels = [...new Set(panels.flatMap(({ series }) => series.map(({ label }) => label)))];

  const drawings = panels.map((panel, i) =>
    shifted(
      (i % columns) * PANEL.width,
      top + Math.floor(i / columns) * PANEL.height,
      drawPanel(panel, ({ label }: Series) => createPen(labels.indexOf(label))),
    ),
  );
  const hasMissing = panels.some(({ series, y: axis = {} }) =>
    series.some(({ points }) => points.some(([, y]) => !fitsAxis(y, axis))),
  );
  const entries = labels.flatMap((label, i) => (label ? [{ label, sample: penSample(i) }] : []));
  if (hasMissing) entries.push({ label: missing, sample: element('text', { x: 20, y: 4 }, '×') });
  const legend = drawLegend(entries, width);
  const height = bottom + legend.height;

  const heading = { x: width / 2, y: 24, 'text-anchor': 'middle', 'font-size': TITLE.fontSize };
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      fill: INK,
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': FONT_SIZE,
    },
    [
      element('title', {}, escapeText(title ?? panels.map((panel) => panel.title).join('; '))),
      element('rect', { width, height, rx: 6, fill: '#fff' }),
      title ? element('text', heading, escapeText(fitText(title, TITLE.fontSize, width))) : '',
      ...drawings,
      shifted(0, bottom, legend.markup),
    ].join(''),
  );
}

function shifted(x: number, y: number, markup: string): string {
  return element('g', { transform: `translate(${Math.round(x)} ${y})` }, markup);
}

function penSample(index: number): string {
  const pen = createPen(index);
  return pen.line([0, 28].map((x) => [x, 0])) + pen.markers([[14, 0]]);
}

/** Entries flow into centred lines. */
function drawLegend(
  entries: readonly { label: string; sample: string }[],
  width: number,
): { markup: string; height: number } {
  const { lineHeight, sampleWidth, gap, margin } = LEGEND;
  const room = width - 2 * margin;
  const lines: { markup: string; width: number }[] = [];
  for (const { label, sample } of entries) {
    const text = fitText(label, FONT_SIZE, room - sampleWidth);
    const needed = sampleWidth + textWidth(text, FONT_SIZE);
    if ((lines.at(-1)?.width ?? room) + needed > room) lines.push({ markup: '', width: 0 });
    const line = lines[lines.length - 1];
    const written = element('text', { x: sampleWidth, y: 4 }, escapeText(text));
    line.markup += shifted(line.width, 0, sample + written);
    line.width += needed + gap;
  }
  return {
    markup: lines
      .map((line, i) => shifted((width - line.width + gap) / 2, 10 + i * lineHeight, line.markup))
      .join(''),
    height: lines.length * lineHeight + 6,
  };
}
