import type { Plugin } from '@slabwise/core';
import { checksum } from '@slabwise/io/internal';
import type { Outline } from '../resolve/outline.js';
import { PRODUCT_MARKS } from '../resolve/slots.js';
import { TIME_POINT_KEYS } from '../resolve/time.js';
import { hasMethod, isMap, type Keys } from '../resolve/values.js';

/** A digest of each part of a problem that the answer depends on, by the words that name the part. */
export type Signature = ReadonlyMap<string, string>;

/** What tells one problem from another. Its times are compared apart, since they may be extended. */
export interface Identity {
  readonly signature: Signature;
  /** Whether the problem holds code, which may change in ways that no digest shows. */
  readonly hasCode: boolean;
}

export function identify(
  { title: _title, version: _version, ...outline }: Outline,
  plugins: readonly Plugin[],
  pathToBytes: ReadonlyMap<string, Uint8Array>,
): Identity {
  const signature = new Map<string, string>();
  const partToDigest = new Map<unknown, string>();
  let hasCode = plugins.length > 0;

  /** The order of keys does not count, nor whether a number is in quotes. */
  function digest(value: unknown): string {
    if (ArrayBuffer.isView(value))
      return digestOfBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    if (value instanceof ArrayBuffer) return digestOfBytes(new Uint8Array(value));
    if (isProduct(value) || typeof value === 'function') {
      hasCode = true;
      return isProduct(value) ? 'a value' : digestOfText(String(value));
    }
    if (typeof value !== 'object' || value === null) return digestOfText(String(value));
    if (!partToDigest.has(value)) {
      // A part may be shared many times over, or hold itself.
      partToDigest.set(value, 'itself');
      const parts = presentEntries(value as Keys).map(([key, part]) => `${key}:${digest(part)}`);
      partToDigest.set(value, digestOfText(parts.toSorted().join()));
    }
    return partToDigest.get(value)!;
  }

  for (const [key, value] of presentEntries(outline)) {
    if (!isMap(value) || isProduct(value)) {
      signature.set(key, digest(value));
      continue;
    }
    for (const [inner, part] of presentEntries(value)) {
      if (key === 'time' && TIME_POINT_KEYS.includes(inner)) continue;
      // The history's columns follow the order of the report's names.
      const ordered = key === 'report' && isMap(part) ? Object.entries(part) : part;
      signature.set(`${key}.${inner}`, digest(ordered));
    }
  }
  for (const [path, bytes] of pathToBytes) signature.set(`the file ${path}`, digest(bytes));
  for (const { name } of plugins) signature.set(`the plugin ${name}`, '');
  return { signature, hasCode };
}

/** Such as `equation.diffusion has changed`. */
export function differences(before: Signature, now: Signature): string[] {
  return [...new Set([...before.keys(), ...now.keys()])]
    .filter((part) => before.get(part) !== now.get(part))
    .map((part) => {
      const verb = !before.has(part) ? 'is new' : now.has(part) ? 'has changed' : 'is gone';
      return `${part} ${verb}`;
    });
}

function isProduct(value: unknown): boolean {
  return PRODUCT_MARKS.some((mark) => hasMethod(value, mark));
}

function presentEntries(map: Keys): [string, unknown][] {
  return Object.entries(map).filter(([, value]) => value !== undefined && value !== null);
}

function digestOfText(text: string): string {
  return digestOfBytes(new TextEncoder().encode(text));
}

function digestOfBytes(bytes: Uint8Array): string {
  return `${bytes.length}-${checksum(bytes).toString(36)}`;
}
