const LONGEST_QUOTED_TEXT = 40;

export type Keys = Readonly<Record<string, unknown>>;

export function isMap(value: unknown): value is Keys {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** How a plugin's product is told from options: by a method that only the product has. */
export function hasMethod(value: unknown, method: string): boolean {
  return isMap(value) && typeof value[method] === 'function';
}

export function withoutUndefined(map: Keys): Keys {
  return Object.fromEntries(Object.entries(map).filter(([, value]) => value !== undefined));
}

/** `must be a list, but is "abc".` */
export function mismatch(wanted: string, value: unknown): string {
  if (value === undefined) return `this key is missing. Give ${wanted}.`;
  if (value === null) return `this has no value. Give ${wanted}.`;
  return `must be ${wanted}, but is ${describe(value)}.`;
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isMap(value)) return 'a map of keys';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'string') return String(value);
  const cut = value.length > LONGEST_QUOTED_TEXT ? '...' : '';
  return `the text ${JSON.stringify(value.slice(0, LONGEST_QUOTED_TEXT) + cut)}`;
}
