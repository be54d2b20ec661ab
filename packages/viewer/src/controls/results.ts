import { curvesOf, listQuantities, type Quantity } from '../quantities.js';
import type { Recording } from '../recording.js';
import { createChart, type Chart } from './chart.js';
import { html, shortNumber } from './dom.js';

const MOST_CHARTS = 24;

type Rows = ReadonlyMap<string, string>;

/** The table and the charts of some runs. What has no chart gets a row with its last value. */
export function createResults(
  recordings: readonly Recording[],
  seek: (time: number) => void,
): { elements: HTMLElement[]; charts: Chart[] } {
  const longest = recordings.reduce((a, b) => (b.steps.length > a.steps.length ? b : a));
  const quantities = listQuantities(longest.steps, longest.mesh?.lower.length ?? 3);
  const chartCount = longest.steps.length > 1 ? MOST_CHARTS : 0;
  const plotted = quantities.filter(({ isConstant }) => !isConstant).slice(0, chartCount);
  const charts = plotted.map((one) => createChart(one, curvesOf(one, recordings), seek));
  const others = quantities.filter((one) => !plotted.includes(one));
  const columns = recordings.map((recording) => rowsOf(recording, others));
  const tables = columns.some((rows) => rows.size > 0) ? [createTable(recordings, columns)] : [];
  return { elements: [...charts.map(({ element }) => element), ...tables], charts };
}

function rowsOf({ steps, figures = [] }: Recording, quantities: readonly Quantity[]): Rows {
  const last = steps.at(-1);
  const values = quantities.map(({ title, read }): [string, string] => [
    title,
    last
      ? (read(last)
          ?.map((value) => shortNumber(value, 6))
          .join(', ') ?? 'outside')
      : '',
  ]);
  return new Map([...values, ...figures]);
}

function createTable(recordings: readonly Recording[], columns: readonly Rows[]): HTMLElement {
  const headings = recordings.map(({ label }) => html('th', { scope: 'col' }, label));
  const rows = [...new Set(columns.flatMap((column) => [...column.keys()]))].map((label) =>
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, label),
      ...columns.map((column) => html('td', {}, column.get(label))),
    ),
  );
  const head = recordings.length > 1 && html('tr', {}, html('td'), ...headings);
  return html('div', { class: 'sw-card sw-figures' }, html('table', {}, head, ...rows));
}

export function listWarnings(recordings: readonly Recording[]): HTMLElement[] {
  return recordings.flatMap(({ label, warnings = [] }) => {
    const lead = recordings.length > 1 ? `Warning (${label}): ` : 'Warning: ';
    return warnings.map((text) => html('p', { class: 'sw-warning' }, html('b', {}, lead), text));
  });
}
