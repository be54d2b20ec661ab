import type { Expression, Phase } from '@slabwise/core';
import { variable, variablesOf } from '@slabwise/expression';

/** One derivative of one component of a field or of its test function. */
export interface FieldSymbol {
  readonly role: 'trial' | 'test';
  readonly field: string;
  readonly phase: Phase;
  readonly component: number;
  /** On a face, 1 is the side that the normal points to. Elsewhere it is 0. */
  readonly side: number;
  /** Whether it is also differentiated in time. */
  readonly rate: boolean;
  /** How often it is differentiated along each axis. */
  readonly derivative: readonly number[];
}

export const COORDINATES: readonly string[] = ['x', 'y', 'z'];
export const NORMALS: readonly string[] = ['nx', 'ny', 'nz'];
export const SPEED = 'speed';
/** The variables that are the same at all points of a cell: time, cell size, time step. */
export const UNIFORMS: readonly string[] = ['t', 'h', 'tau'];

/** A symbol is a variable whose name spells it out, so forms stay plain formula trees. */
export function symbolVariable({
  role,
  field,
  phase,
  component,
  side,
  rate,
  derivative,
}: FieldSymbol): Expression {
  return variable(JSON.stringify([role, field, phase, component, side, rate, derivative]));
}

export function parseSymbol(name: string): FieldSymbol | undefined {
  if (!name.startsWith('[')) return undefined;
  const [role, field, phase, component, side, rate, derivative] = JSON.parse(name);
  return { role, field, phase, component, side, rate, derivative };
}

/** The symbols of one role that some formulas use, by variable name. */
export function symbolsOf(
  expressions: readonly Expression[],
  role: FieldSymbol['role'],
): Map<string, FieldSymbol> {
  const names = new Set(expressions.flatMap((expression) => [...variablesOf(expression)]));
  const symbols = new Map<string, FieldSymbol>();
  for (const name of [...names].toSorted()) {
    const symbol = parseSymbol(name);
    if (symbol?.role === role) symbols.set(name, symbol);
  }
  return symbols;
}

/** The highest order of the symbols' derivatives in space. */
export function highestOrder(symbols: Iterable<FieldSymbol>): number {
  return Math.max(
    0,
    ...Array.from(symbols, ({ derivative }) => derivative.reduce((a, b) => a + b)),
  );
}
