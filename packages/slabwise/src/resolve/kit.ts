import {
  inputError,
  unknownName,
  type Expression,
  type FileReader,
  type Formula,
  type FormulaScope,
  type OptionKit,
  type Shape,
} from '@slabwise/core';
import { createScope, evaluate, type Scope } from '@slabwise/expression';
import { z } from 'zod';
import { schemaOf } from './parse.js';
import { within } from './paths.js';
import { isMap, mismatch } from './values.js';

/** What is known of a problem at some stage of resolving it. */
export interface KitSetting {
  readonly scope: Scope;
  /** Unknown until there is a mesh. */
  readonly dimension?: number;
  readonly boundaryNames?: readonly string[];
  shape?(input: unknown): Shape;
  readonly readFile?: FileReader;
  /** Collects every formula that is parsed, by what was written. */
  readonly inputToFormula?: Map<unknown, Expression>;
}

const EXPRESSION_KINDS: readonly unknown[] = ['constant', 'variable', 'operation', 'external'];

export function createKit(setting: KitSetting): OptionKit {
  const { scope, dimension, boundaryNames = [], inputToFormula } = setting;
  const axes = ['x', 'y', 'z'].slice(0, dimension);
  const scopeToVariables: Record<FormulaScope, string[]> = {
    time: ['t'],
    'space-time': [...axes, 't'],
    solution: [...axes, 't', 'u'],
  };

  function number(input: unknown): number {
    if (typeof input === 'function') throw inputError(mismatch('a number', input));
    const value =
      typeof input === 'number' ? input : evaluate(scope.formula(asFormula(input), []), {});
    if (!Number.isFinite(value)) throw inputError(mismatch('a finite number', value));
    return value;
  }

  function formula(input: unknown, allowed: FormulaScope | readonly string[]): Expression {
    const variables =
      typeof allowed === 'string' ? scopeToVariables[allowed] : [...axes, 't', ...allowed];
    const expression = scope.formula(asFormula(input), variables);
    if (expression.kind === 'constant') number(expression.value);
    inputToFormula?.set(input, expression);
    return expression;
  }

  function vector(input: unknown, allowed: FormulaScope): Expression[] {
    if (!Array.isArray(input) || input.length !== (dimension ?? input.length)) {
      const wanted = `a list of ${dimension ?? 'formulas'}, one for each dimension of the mesh`;
      throw inputError(mismatch(wanted, input));
    }
    return Array.from(input, (entry, axis) => within([axis], () => formula(entry, allowed)));
  }

  function boundaryName(written: unknown): string {
    // A Gmsh group without a name goes by its number.
    const input =
      typeof written === 'number' && boundaryNames.includes(String(written))
        ? String(written)
        : written;
    if (typeof input !== 'string') throw inputError(mismatch('a boundary name or a list', input));
    if (boundaryNames.includes(input)) return input;
    throw inputError(unknownName('boundary', input, boundaryNames));
  }

  function names(input: unknown): string[] {
    if (!Array.isArray(input)) return [boundaryName(input)];
    if (input.length === 0) throw inputError('the list is empty. Name a boundary, or use all.');
    return input.map((entry, index) => within([index], () => boundaryName(entry)));
  }

  function file(input: unknown): Uint8Array {
    if (ArrayBuffer.isView(input)) {
      return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    }
    if (input instanceof ArrayBuffer) return new Uint8Array(input);
    if (typeof input !== 'string' || input === '') throw inputError(mismatch('a path', input));
    if (setting.readFile) return setting.readFile(input);
    throw inputError(
      'a path needs the option readFile, such as fileReader(folder) from slabwise/node. Or give the bytes of the file here.',
    );
  }

  return {
    z,
    file: () => schemaOf(file),
    number: () => schemaOf(number),
    formula: (allowed = 'space-time') => schemaOf((input) => formula(input, allowed)),
    vector: (allowed = 'space-time') => schemaOf((input) => vector(input, allowed)),
    shape: () => schemaOf(setting.shape ?? refuseShape),
    boundaryNames: () => schemaOf(names),
  };
}

/** For options that belong to no problem. */
export function plainKit(): OptionKit {
  return createKit({ scope: createScope({}, { dimension: 3, lengthScale: 1, timeScale: 1 }) });
}

export function asFormula(input: unknown): Formula {
  const simple = ['number', 'string', 'function'].includes(typeof input);
  if (simple || (isMap(input) && EXPRESSION_KINDS.includes(input.kind))) return input as Formula;
  throw inputError(mismatch('a number or a formula', input));
}

function refuseShape(): never {
  throw inputError('a shape cannot be given here, because shapes need the mesh.');
}
