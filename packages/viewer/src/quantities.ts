import type { RunResult, Step } from '@slabwise/core';
import { componentName } from './channels.js';
import { shortNumber } from './controls/dom.js';
import { everyNth } from './packing/thinning.js';
import type { Recording } from './recording.js';

/** Of a curve. It is several for each pixel. */
export const MOST_POINTS: number = 2000;
/** Relative to the volume. */
const VOLUME_NOISE = 1e-4;

/** Something that a run reports at each step. */
export interface Quantity {
  readonly title: string;
  readonly logarithmic?: boolean;
  /** Its plot would show only the noise of quadrature. */
  readonly isConstant?: boolean;
  /** A number for each component, or null where it has none, as at a probe outside the domain. */
  read(step: Step): readonly number[] | null;
}

/** The error, integrals, probes and forces that the steps hold, and the domain's size. */
export function listQuantities(steps: readonly Step[], dimension: number): Quantity[] {
  const last = steps.at(-1);
  if (!last) return [];
  const quantity = (title: string, read: (step: Step) => unknown): Quantity => ({
    title,
    read(step) {
      const value = read(step) ?? null;
      return typeof value === 'number' ? [value] : (value as number[] | null);
    },
  });
  const probes = Object.keys(last.probes).flatMap((name) => {
    const sample = steps.find((step) => step.probes[name] !== null)?.probes[name];
    if (typeof sample !== 'object') return [quantity(`Probe ${name}`, (step) => step.probes[name])];
    return Object.keys(sample ?? {}).map((field) =>
      quantity(`Probe ${name}: ${field}`, (step) => Object(step.probes[name])[field]),
    );
  });
  const isConstant = steps.every(
    ({ volume }) => Math.abs(volume - last.volume) <= VOLUME_NOISE * last.volume,
  );
  const error = { ...quantity('L2 error', (step) => step.error), logarithmic: true };
  return [
    ...(last.error === undefined ? [] : [error]),
    ...Object.keys(last.integrals).map((name) =>
      quantity(`Integral ${name}`, (step) => step.integrals[name]),
    ),
    ...probes,
    ...Object.keys(last.forces ?? {}).map((name) =>
      quantity(`Force on ${name}`, (step) => step.forces?.[name]),
    ),
    { ...quantity(dimension === 2 ? 'Area' : 'Volume', (step) => step.volume), isConstant },
  ];
}

export interface Curve {
  readonly label: string;
  readonly points: readonly (readonly [time: number, value: number | null])[];
}

/** One curve for each component in each run. */
export function curvesOf(quantity: Quantity, recordings: readonly Recording[]): Curve[] {
  return recordings.flatMap(({ steps: all, label }) => {
    const steps = everyNth(all, Math.ceil(all.length / MOST_POINTS));
    const readings = steps.map(quantity.read);
    const count = readings.find((reading) => reading)?.length ?? 1;
    return Array.from({ length: count }, (_, k) => ({
      label: [recordings.length > 1 && label, count > 1 && componentName(k, count)]
        .filter(Boolean)
        .join(', '),
      points: steps.map(({ t }, step) => [t, readings[step]?.[k] ?? null] as const),
    }));
  });
}

const NORM_TO_LABEL: Readonly<Record<string, string>> = {
  l2Final: 'Final L2 error',
  l2SpaceTime: 'Space-time L2 error',
  dg: 'DG-norm error',
  pressure: 'Pressure error',
};

/** The rows that sum up a run, for `Recording.figures`. */
export function runFigures({ errors, unknownsMax, seconds }: RunResult): [string, string][] {
  return [
    ...Object.entries(errors).map(([norm, value]): [string, string] => [
      NORM_TO_LABEL[norm] ?? `Error of ${norm}`,
      shortNumber(value!),
    ]),
    ['Most unknowns', unknownsMax.toLocaleString('en')],
    ['Seconds', shortNumber(seconds.total, 3)],
  ];
}
