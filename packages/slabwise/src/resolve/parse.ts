import { inputError, isSlabwiseError, unknownName, type Path } from '@slabwise/core';
import { z } from 'zod';
import { isMap, mismatch } from './values.js';

/** How the keys that the user sees at the top of a map differ from those of its schema. */
export interface Surroundings {
  /** Keys that were taken out before parsing. */
  readonly siblings?: readonly string[];
  /** Keys that were brought in from elsewhere. */
  readonly borrowed?: readonly string[];
}

const TYPE_TO_NOUN: Readonly<Record<string, string>> = {
  array: 'a list, such as [a, b]',
  boolean: 'true or false',
  int: 'a whole number',
  nonoptional: 'a value',
  number: 'a number',
  object: 'a map of keys',
  record: 'a map of names',
  string: 'text',
  tuple: 'a list, such as [a, b]',
};

/** Throws the most telling of the schema's complaints, with a path relative to the value. */
export function parse<T>(schema: z.ZodType<T>, value: unknown, around: Surroundings = {}): T {
  const error = (issue: z.core.$ZodRawIssue): string | undefined => word(issue, around);
  const parsed = strictly(schema).safeParse(value, { error, jitless: true });
  if (parsed.success) return parsed.data;
  const { message, path } = mostTelling(parsed.error.issues);
  throw inputError(message, { path });
}

/** A schema that is a function which throws input errors. */
export function schemaOf<T>(convert: (value: unknown) => T): z.ZodType<T> {
  return z.unknown().transform((input, context) => {
    try {
      return convert(input);
    } catch (error) {
      if (!isSlabwiseError(error)) throw error;
      const { message, path = [] } = error;
      context.issues.push({ code: 'custom', input, message, path: [...path] });
      return z.NEVER;
    }
  });
}

/** A plain `z.object` would drop a misspelt key in silence. */
function strictly<T>(schema: z.ZodType<T>): z.ZodType<T> {
  const object = schema as unknown as z.ZodObject;
  const lenient = object.def.type === 'object' && !object.def.catchall;
  return lenient ? (object.strict() as unknown as z.ZodType<T>) : schema;
}

function word(issue: z.core.$ZodRawIssue, around: Surroundings): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys': {
      const { siblings = [], borrowed = [] } = issue.path?.length ? {} : around;
      const own = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {});
      const known = [...siblings, ...own.filter((key) => !borrowed.includes(key))];
      return unknownName('key', issue.keys[0], known);
    }
    case 'invalid_type':
      return mismatch(TYPE_TO_NOUN[issue.expected] ?? issue.expected, issue.input);
    case 'invalid_value':
      return typeof issue.input === 'string'
        ? unknownName('value', issue.input, issue.values.map(String))
        : mismatch(issue.values.map(String).join(' or '), issue.input);
    case 'too_big':
      return bound(issue, issue.inclusive === false ? 'below' : 'at most', issue.maximum);
    case 'too_small':
      return bound(issue, issue.inclusive === false ? 'above' : 'at least', issue.minimum);
    default:
      return undefined;
  }
}

function bound(issue: z.core.$ZodRawIssue, relation: string, limit: number | bigint): string {
  const wanted = `${issue.exact ? 'exactly' : relation} ${limit}`;
  if (typeof issue.input === 'string') return mismatch(`of length ${wanted}`, issue.input);
  return mismatch(Array.isArray(issue.input) ? `a list of ${wanted}` : wanted, issue.input);
}

interface Complaint {
  readonly message: string;
  readonly path: Path;
  /** How far the value got before it failed, to choose between the branches of a union. */
  readonly progress: number;
}

function mostTelling(issues: readonly z.core.$ZodIssue[]): Complaint {
  // A misspelt key explains a missing one, so it goes first.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = issue.path as Path;
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    const best = issue.errors.map(mostTelling).reduce((a, b) => (b.progress > a.progress ? b : a));
    return { ...best, path: [...path, ...best.path], progress: path.length + best.progress };
  }
  const full = issue.code === 'unrecognized_keys' ? [...path, issue.keys[0]] : path;
  const wrongKind = issue.code === 'invalid_type' || issue.code === 'invalid_value';
  return { message: issue.message, path: full, progress: full.length + (wrongKind ? 0 : 0.5) };
}

/** A map from users' names to values. */
export function namedValues<T>(value: z.ZodType<T>, limit: number): z.ZodType<Record<string, T>> {
  const checkNames = (input: unknown): unknown => {
    const names = isMap(input) ? Object.keys(input) : [];
    if (names.length > limit) throw inputError(`${names.length} names pass the limit of ${limit}.`);
    const unfit = names.find((name) => name === '' || name === '__proto__');
    if (unfit !== undefined) throw inputError(`"${unfit}" cannot be a name. Choose another.`);
    return input;
  };
  return schemaOf(checkNames).pipe(z.record(z.string(), value));
}
