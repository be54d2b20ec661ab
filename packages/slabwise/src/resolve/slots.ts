import {
  inputError,
  type Entry,
  type Kind,
  type OptionKit,
  type Products,
  type Registry,
} from '@slabwise/core';
import { parse, type Surroundings } from './parse.js';
import { hasMethod, isMap, mismatch, withoutUndefined, type Keys } from './values.js';

/** A key of a problem that chooses a method. */
export interface Slot<K extends Kind> {
  readonly kind: K;
  /** The key within it that holds the method's name. */
  readonly selector: string;
  readonly fallback: string;
  /** A function that marks a value as this kind of product. */
  readonly mark: keyof Products[K] & string;
}

export const SLOTS = {
  mesh: { kind: 'meshes', selector: 'type', fallback: 'grid', mark: 'traverse' },
  quadrature: { kind: 'quadratures', selector: 'method', fallback: 'height-function', mark: 'cut' },
  space: { kind: 'spaces', selector: 'family', fallback: 'continuous', mark: 'build' },
  stabilisation: {
    kind: 'stabilisations',
    selector: 'method',
    fallback: 'aggregation',
    mark: 'stabilise',
  },
  time: { kind: 'timeSchemes', selector: 'scheme', fallback: 'dg', mark: 'plan' },
  equation: { kind: 'equations', selector: 'type', fallback: 'transport', mark: 'form' },
  solver: { kind: 'solvers', selector: 'method', fallback: 'auto', mark: 'prepare' },
} as const satisfies Record<string, { [K in Kind]: Slot<K> }[Kind]>;

export const SHAPE_MARK = 'at';
export const PRODUCT_MARKS: readonly string[] = [
  SHAPE_MARK,
  ...Object.values(SLOTS).map(({ mark }) => mark),
];

export interface Resolver {
  readonly registry: Registry;
  readonly kit: OptionKit;
}

/** Builds the method that a slot chooses. `extra` holds options that were written elsewhere. */
export function resolveSlot<K extends Kind>(
  { kind, selector, fallback, mark }: Slot<K>,
  input: unknown,
  { registry, kit }: Resolver,
  around: Surroundings & { readonly extra?: Keys } = {},
): Products[K] {
  const short = typeof input === 'string' || hasMethod(input, mark);
  const written = short ? { [selector]: input } : (input ?? {});
  if (!isMap(written)) throw inputError(mismatch("a method's name or a map of keys", input));
  const implied = registry.names(kind).find((name) => {
    const { impliedBy } = registry.find(kind, name);
    return impliedBy !== undefined && written[impliedBy] !== undefined;
  });
  const { [selector]: method = implied ?? fallback, ...own } = written;
  const options = withoutUndefined({ ...own, ...around.extra });

  if (hasMethod(method, mark)) {
    const [ignored] = Object.keys(options);
    if (ignored === undefined) return method as Products[K];
    const cure =
      kind === 'equations'
        ? " A form of your own takes field('u', { initial, exact }), and integrals over boundary(...)."
        : '';
    const message = `a method given as a value would ignore this. Pass it where the value is made.${cure}`;
    throw inputError(message, { path: [ignored] });
  }
  const path = short ? [] : [selector];
  if (typeof method !== 'string') {
    throw inputError(mismatch(`one of ${registry.names(kind).join(', ')}`, method), { path });
  }
  const siblings = [selector, ...(around.siblings ?? [])];
  return createFromEntry(registry.find(kind, method, path), options, kit, { ...around, siblings });
}

export function createFromEntry<Product>(
  entry: Entry<Product>,
  options: unknown,
  kit: OptionKit,
  around: Surroundings,
): Product {
  return entry.create(parse(entry.options?.(kit) ?? kit.z.strictObject({}), options, around));
}
