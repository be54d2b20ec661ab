import { formatNumber, formatPoint, type Probe, type RunResult } from '@slabwise/core';
import type { Inspection } from '../inspect.js';
import { printable, printableLines } from './terminal.js';

type Row = readonly [label: string, value: string];

const WIDEST_LABEL = 32;

export function summariseRun(result: RunResult, directory: string): string {
  const { title, steps, unknownsMax, seconds, errors, warnings } = result;
  const { t, volume, integrals, probes, forces = {} } = steps[steps.length - 1];
  const steady = steps.length === 1 && t === 0;
  const solved = steady
    ? `Solved for ${unknownsMax} unknowns`
    : `Solved ${count(steps.length, 'slab')} of up to ${unknownsMax} unknowns, to t = ${formatNumber(t)},`;
  return printableLines([
    ...(title ? [title.trim()] : []),
    `${solved} in ${seconds.total.toFixed(2)} s${warnings.length > 0 ? `, with ${count(warnings.length, 'warning')}` : ''}.`,
    ...table([
      ['volume', formatNumber(volume)],
      ...rows('integral', integrals, formatNumber),
      ...rows('probe', probes, describeProbe),
      ...rows('force', forces, formatPoint),
      ...rows('error', { ...errors }, (value) => value!.toExponential(3)),
    ]),
    `The output is in ${directory}. Open report.html in a browser, or solution.pvd in ParaView.`,
  ]);
}

export function summariseInspection({ t, volume, boundary, cells }: Inspection): string {
  const precisely = (value: number): string => String(Number(value.toPrecision(12)));
  return printableLines([
    `The domain at t = ${formatNumber(t)}:`,
    ...table([
      ['volume', precisely(volume)],
      ...rows('boundary', boundary, precisely),
      ['cells', `${cells.interior} interior, ${cells.cut} cut, ${cells.exterior} exterior`],
    ]),
  ]);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

function describeProbe(probe: Probe): string {
  if (probe === null) return 'outside the domain';
  if (typeof probe === 'number') return formatNumber(probe);
  return Object.entries(probe)
    .map(
      ([name, value]) =>
        `${name} = ${typeof value === 'number' ? formatNumber(value) : formatPoint(value)}`,
    )
    .join(', ');
}

function rows<T>(
  kind: string,
  values: Readonly<Record<string, T>>,
  format: (value: T) => string,
): Row[] {
  return Object.entries(values).map(([name, value]) => [
    `${kind} ${printable(name)}`,
    format(value),
  ]);
}

function table(entries: readonly Row[]): string[] {
  const width = Math.min(WIDEST_LABEL, Math.max(...entries.map(([label]) => label.length)));
  return entries.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`);
}
