import { formatNumber, formatPath } from '@slabwise/core';
import type { Panel } from '@slabwise/io/internal';
import { printable } from '../terminal.js';
import type { Quantity, Study } from './study.js';
import type { SweepRange } from './sweep-range.js';
import { alignColumns, type Findings } from './with-study.js';

const MOST_PANELS = 12;

export interface SweepPoint {
  readonly value: number;
  /** What the command gives without `--sweep`. Beside an `error`, it is the part that was finished. */
  readonly result?: unknown;
  readonly error?: string;
}

export function presentSweep(
  points: readonly SweepPoint[],
  { path, logarithmic }: SweepRange,
  { quantities, missing = 'none' }: Study,
  title: string | undefined,
): Findings {
  const sweep = formatPath(path);
  const measured = points.map(({ result, error }) => byName(error ? [] : quantities(result)));
  const columns = [...byName(measured.flatMap((row) => [...row.values()])).values()];
  const rows = measured.map((row) => columns.map(({ name }) => row.get(name)?.value));

  const format = (value: number | null | undefined, column: number): string => {
    if (typeof value !== 'number') return value === null ? missing : '';
    return columns[column].logarithmic ? value.toExponential(3) : formatNumber(value);
  };
  const panels = columns.map((column, k): Panel => ({
    title: column.name,
    x: { label: sweep, logarithmic },
    y: { logarithmic: column.logarithmic },
    series: [{ points: points.map(({ value }, i) => [value, rows[i][k] ?? null]) }],
  }));
  const changing = panels.filter(({ series: [{ points: drawn }] }) =>
    varies(drawn.map(([, y]) => y)),
  );
  const names = [sweep, ...columns.map(({ name }) => name)];
  return {
    json: { sweep, points },
    lines: alignColumns([
      [...names.map(printable), ''],
      ...points.map(({ value, error }, i) => [
        formatNumber(value),
        ...(error ? ['failed'] : rows[i].map(format)),
      ]),
    ]),
    columns: names,
    rows: points.map(({ value }, i) => [value, ...rows[i]]),
    plot: {
      title,
      panels: (changing.length > 0 ? changing : panels).slice(0, MOST_PANELS),
      missing: points.some(({ error }) => error) ? 'failed, or no value' : missing,
    },
  };
}

function byName(quantities: readonly Quantity[]): Map<string, Quantity> {
  return new Map(quantities.map((quantity) => [quantity.name, quantity]));
}

/** By more than round-off. */
function varies(values: readonly (number | null)[]): boolean {
  return new Set(values.map((value) => value?.toPrecision(10))).size > 1;
}
