import { createRegistry, type Entry, type Kind, type Plugin } from '@slabwise/core';
import { SLOTS } from '../resolve/slots.js';
import { describeOptions, type JsonSchema } from './options.js';

export interface OptionHelp {
  /** With dots for an option within another. It is empty if the options are not a map. */
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
  readonly description: string;
}

export interface MethodHelp {
  readonly kind: Kind;
  readonly name: string;
  readonly plugin: string;
  /** The key of a problem that chooses it. Every writer is used, so they have none. */
  readonly key?: string;
  readonly isDefault: boolean;
  readonly summary: string;
  readonly options: readonly OptionHelp[];
}

const TYPE_TO_WORD: Readonly<Record<string, string>> = {
  boolean: 'true | false',
  integer: 'whole number',
  object: 'map',
  string: 'text',
};

/** Every method of some plugins, by kind. */
export function listMethods(plugins: readonly Plugin[]): MethodHelp[] {
  const registry = createRegistry(plugins);
  const places: { kind: Kind; key?: string; fallback?: string }[] = [
    { kind: 'shapes', key: 'domain' },
    ...Object.entries(SLOTS).map(([key, slot]) => ({ ...slot, key: `${key}.${slot.selector}` })),
    { kind: 'writers' },
  ];
  return places.flatMap(({ kind, key, fallback }) =>
    registry.names(kind).map((name) => {
      const entry: Entry<unknown> = registry.find(kind, name);
      const plugin = plugins.find((owner) => owner[kind]?.[name] === entry)!.name;
      const schema = describeOptions(entry);
      const options = schema.properties ? optionsWithin(schema, '') : optionHelp('', schema, true);
      const summary = entry.summary ?? '';
      return { kind, name, plugin, key, isDefault: name === fallback, summary, options };
    }),
  );
}

function optionHelp(name: string, schema: JsonSchema, required: boolean): OptionHelp[] {
  const fallback = schema.default === undefined ? [] : [`(${words(schema.default)})`];
  const description = [schema.description ?? [], fallback].flat().join(' ');
  const [item] = [schema.items ?? []].flat();
  return [
    { name, type: typeOf(schema), required, description },
    ...optionsWithin(schema, `${name}.`),
    ...(item ? optionsWithin(item, `${name}[].`) : []),
  ];
}

function optionsWithin(
  { properties = {}, required = [] }: JsonSchema,
  prefix: string,
): OptionHelp[] {
  return Object.entries(properties).flatMap(([key, schema]) =>
    optionHelp(prefix + key, schema, required.includes(key)),
  );
}

function typeOf(schema: JsonSchema): string {
  const { title, type = 'any', items, anyOf = schema.oneOf } = schema;
  if (title) return title;
  if (schema.enum || 'const' in schema)
    return (schema.enum ?? [schema.const]).map(words).join(' | ');
  if (anyOf) return [...new Set(anyOf.map(typeOf))].join(' | ');
  if (Array.isArray(items)) return `[${items.map(typeOf).join(', ')}]`;
  if (items) return `[${typeOf(items as JsonSchema)}, ...]`;
  return [type]
    .flat()
    .map((name) => TYPE_TO_WORD[name] ?? name)
    .join(' | ');
}

function words(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
