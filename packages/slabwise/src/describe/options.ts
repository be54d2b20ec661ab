import type { Entry, OptionKit } from '@slabwise/core';
import { z } from 'zod';

/** The part of JSON Schema, draft 7, that we read or write. */
export interface JsonSchema {
  readonly title?: string;
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly default?: unknown;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly items?: JsonSchema | readonly JsonSchema[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly [keyword: string]: unknown;
}

const NUMBER_OR_TEXT = ['number', 'string'];

/** What the kit's schemas accept in a file. The titles are the words that help uses. */
export const WRITTEN = {
  number: { title: 'number', type: NUMBER_OR_TEXT },
  formula: { title: 'formula', type: NUMBER_OR_TEXT },
  vector: {
    title: 'vector',
    type: 'array',
    items: { type: NUMBER_OR_TEXT },
    minItems: 2,
    maxItems: 3,
  },
  shape: { title: 'shape', allOf: [{ $ref: '#/definitions/shape' }] },
  file: { title: 'path', type: 'string' },
  boundaryNames: {
    title: 'boundary names',
    type: [...NUMBER_OR_TEXT, 'array'],
    items: { type: NUMBER_OR_TEXT },
  },
} as const;

/** Converts a schema that is built with the kit. A kit that only describes needs no problem. */
function describeSchema(build: (kit: OptionKit) => z.ZodType): JsonSchema {
  const standIn = (kind: keyof typeof WRITTEN) => (): z.ZodType<never> =>
    z.unknown().meta(WRITTEN[kind]) as unknown as z.ZodType<never>;
  const kit: OptionKit = {
    z,
    number: standIn('number'),
    formula: standIn('formula'),
    vector: standIn('vector'),
    shape: standIn('shape'),
    file: standIn('file'),
    boundaryNames: standIn('boundaryNames'),
  };
  const { $schema: _draft, ...schema } = z.toJSONSchema(build(kit), {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
  });
  return schema as JsonSchema;
}

export function describeOptions(entry: Entry<unknown>): JsonSchema {
  const schema = describeSchema((kit) => entry.options?.(kit) ?? z.strictObject({}));
  // A misspelt option is refused even where the entry's own schema would drop it.
  return schema.type === 'object' ? { additionalProperties: false, ...schema } : schema;
}
