import type { Entry, Kind, Registry } from '@slabwise/core';
import { BORROWED } from '../resolve/equation.js';
import type { PROBLEM_KEYS } from '../resolve/outline.js';
import { SLOTS } from '../resolve/slots.js';
import { describeOptions, WRITTEN, type JsonSchema } from './options.js';

type Properties = Readonly<Record<string, JsonSchema>>;
type SlotKey = keyof typeof SLOTS;

const TIME_POINTS: Properties = {
  start: { ...WRITTEN.number, description: 'The first instant (0)' },
  end: { ...WRITTEN.number, description: 'The last instant' },
  slabs: { ...WRITTEN.number, description: 'How many equal slabs' },
  points: {
    type: 'array',
    items: WRITTEN.number,
    minItems: 2,
    description: 'Every slab boundary, in place of start, end and slabs',
  },
};

const NEWTON: Properties = {
  tolerance: {
    ...WRITTEN.number,
    description: 'The last correction, relative to the solution (1e-9)',
  },
  steps: { type: 'integer', minimum: 1, description: 'The most steps on a slab (50)' },
};

const REPORT: Properties = {
  forces: {
    type: ['array', 'string'],
    description: 'Boundaries on which to give the force of a flow',
  },
  integrals: namesOf(WRITTEN.formula, 'Formulas, which may use u, to integrate over the domain'),
  probes: namesOf(WRITTEN.vector, 'Points at which to take the solution'),
  errors: {
    type: 'array',
    items: { enum: ['l2Final', 'l2SpaceTime', 'dg'] },
    description: 'Which error norms to compute (all)',
  },
};

/** A JSON Schema of problem files, with every method of the registry and its options. */
export function problemSchema(registry: Registry): JsonSchema {
  const slot = (key: SlotKey, description: string, siblings?: Properties): JsonSchema => ({
    description,
    ...slotSchema(registry, key, siblings),
  });
  const properties: Record<(typeof PROBLEM_KEYS)[number] | '$schema', JsonSchema> = {
    $schema: { type: 'string' },
    version: { const: 1, description: 'The version of this format' },
    title: { type: ['string', 'number'], description: 'Shown with the results' },
    let: namesOf(WRITTEN.formula, 'Named formulas, which every other formula may use'),
    mesh: slot('mesh', 'The background mesh'),
    time: { ...slot('time', 'Without it the problem is steady', TIME_POINTS), type: 'object' },
    space: slot('space', 'The finite elements'),
    domain: { ...WRITTEN.shape, description: 'A shape, clipped to the mesh (the whole mesh)' },
    equation: slot('equation', 'The equation and its coefficients'),
    exact: {
      description: 'A known solution. It turns on the error norms, and supplies missing data',
    },
    initial: { description: 'The initial value' },
    boundary: { type: 'array', description: 'Boundary conditions. Later ones win' },
    quadrature: slot('quadrature', 'How cut cells are integrated'),
    stabilisation: slot('stabilisation', 'What keeps small cut cells well posed'),
    solver: slot('solver', 'The linear solver'),
    newton: {
      description: 'For a nonlinear equation',
      type: 'object',
      properties: NEWTON,
      additionalProperties: false,
    },
    report: {
      description: 'What to record at each step',
      type: 'object',
      properties: REPORT,
      additionalProperties: false,
    },
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A Slabwise problem, format 1',
    type: 'object',
    required: ['mesh'],
    properties,
    additionalProperties: false,
    allOf: entriesOf(registry, 'equations').map(([name, entry]) =>
      borrowedKeys(registry, name, entry),
    ),
    definitions: { shape: shapeSchema(registry) },
  };
}

function slotSchema(registry: Registry, key: SlotKey, siblings: Properties = {}): JsonSchema {
  const { kind, selector, fallback } = SLOTS[key];
  const entries = entriesOf(registry, kind);
  const names = {
    enum: entries.map(([name]) => name),
    enumDescriptions: entries.map(([, { summary }]) => summary ?? ''),
  };
  const common = { [selector]: { ...names, default: fallback }, ...siblings };
  const cases = entries.map(([name, entry]) => {
    const options = describeOptions(entry);
    const own = key === 'equation' ? withKeys(options, (option) => !isBorrowed(option)) : options;
    const properties = { ...common, ...own.properties };
    return when({ type: 'object', ...chooses(registry, key, name) }, { ...own, properties });
  });
  return {
    type: ['object', 'string'],
    properties: common,
    allOf: [when({ type: 'string' }, names), ...cases],
  };
}

/** Matches the maps that choose a method: by its name, by an option that implies it, or by default. */
function chooses(registry: Registry, key: SlotKey, name: string): JsonSchema {
  const { kind, selector, fallback } = SLOTS[key];
  const withAny = (keys: readonly string[]): JsonSchema => ({
    anyOf: keys.map((present) => ({ required: [present] })),
  });
  const { impliedBy } = registry.find(kind, name);
  const implying = entriesOf(registry, kind).flatMap(([, entry]) => entry.impliedBy ?? []);
  return {
    anyOf: [
      { required: [selector], properties: { [selector]: { const: name } } },
      ...(impliedBy ? [{ required: [impliedBy], not: withAny([selector]) }] : []),
      ...(name === fallback ? [{ not: withAny([selector, ...implying]) }] : []),
    ],
  };
}

/** Some of an equation's options are written at the top level. */
function borrowedKeys(registry: Registry, name: string, entry: Entry<unknown>): JsonSchema {
  const { properties = {}, required = [] } = withKeys(describeOptions(entry), isBorrowed);
  const equation = {
    anyOf: [{ const: name }, { type: 'object', ...chooses(registry, 'equation', name) }],
  };
  const isDefault = name === SLOTS.equation.fallback;
  return when(
    { properties: { equation }, required: isDefault ? [] : ['equation'] },
    { properties, required },
  );
}

function shapeSchema(registry: Registry): JsonSchema {
  const name = { type: 'string', description: "Names this shape's boundary" };
  const kinds = entriesOf(registry, 'shapes').map(([kind, entry]): [string, JsonSchema] => {
    const options = describeOptions(entry);
    const named = options.type === 'object' && { properties: { ...options.properties, name } };
    return [kind, { ...options, ...named, description: entry.summary }];
  });
  return {
    type: 'object',
    properties: { ...Object.fromEntries(kinds), name },
    additionalProperties: false,
    minProperties: 1,
    ...when({ required: ['name'] }, { minProperties: 2, maxProperties: 2 }),
    else: { maxProperties: 1 },
  };
}

function when(condition: JsonSchema, consequence: JsonSchema): JsonSchema {
  // oxlint-disable-next-line unicorn/no-thenable -- The keyword is JSON Schema's.
  return { if: condition, then: consequence };
}

function withKeys(schema: JsonSchema, keep: (key: string) => boolean): JsonSchema {
  const properties = Object.entries(schema.properties ?? {}).filter(([key]) => keep(key));
  const required = (schema.required ?? []).filter(keep);
  return { ...schema, properties: Object.fromEntries(properties), required };
}

function isBorrowed(key: string): boolean {
  return BORROWED.some((borrowed) => borrowed === key);
}

function namesOf(value: JsonSchema, description: string): JsonSchema {
  return { type: 'object', additionalProperties: value, description };
}

function entriesOf(registry: Registry, kind: Kind): [string, Entry<unknown>][] {
  return registry.names(kind).map((name) => [name, registry.find(kind, name)]);
}
