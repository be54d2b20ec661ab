import type { CheckOptions } from './property.js';

export interface Finding {
  /** The name of the property that does not hold. */
  readonly property: string;
  /** What was measured, and the likely mistake. */
  readonly verdict: string;
  /** The shrunk case, as plain data. Where it has a `mesh`, it is a problem without its method. */
  readonly counterexample: object;
  /** Added to the options of the same check, this runs that one case again. */
  readonly replay: CheckOptions;
}

/** What a check throws when a plugin is not sound. If the plugin threw, that error is the `cause`. */
export interface CheckFailure extends Error, Finding {
  readonly name: 'CheckFailure';
}

export function isCheckFailure(error: unknown): error is CheckFailure {
  return (error as Partial<CheckFailure> | null | undefined)?.name === 'CheckFailure';
}

export function checkFailure(subject: string, finding: Finding, cause?: unknown): CheckFailure {
  const { property, verdict, counterexample, replay } = finding;
  const lines = entriesOf(counterexample).map(([key, value]) => `  ${key}: ${inline(value)}`);
  const message = [
    `The ${subject} fails "${property}": ${verdict}`,
    `The smallest case found:\n${lines.join('\n')}`,
    `To run it again, add these options: ${inline(replay)}`,
  ].join('\n\n');
  const error = new Error(message, cause === undefined ? {} : { cause });
  return Object.assign(error, finding, { name: 'CheckFailure' as const });
}

/** Text that reads the same as YAML and as JavaScript. */
function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = entriesOf(value).map(([key, entry]) => `${key}: ${inline(entry)}`);
  return `{ ${entries.join(', ')} }`;
}

function entriesOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, entry]) => entry !== undefined);
}

/** Three significant digits. */
export function figure(value: number): string {
  const size = Math.abs(value);
  if (value === 0 || (size >= 0.01 && size < 1000)) return String(Number(value.toPrecision(3)));
  return value.toExponential(2);
}
