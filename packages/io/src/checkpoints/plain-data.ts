// Plain data as JSON beside a block of bytes. JSON's arrays start with a word that says what they are.
import { inputError } from '@slabwise/core';

// prettier-ignore
const TYPED_ARRAYS = {
  Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array,
};
type TypedArrayName = keyof typeof TYPED_ARRAYS;

export interface PackedData {
  readonly json: string;
  /** The contents of the typed arrays, in the order in which the JSON names them. */
  readonly blocks: readonly Uint8Array[];
}

/** Keeps every number exactly, and also `undefined`, maps, sets and typed arrays. */
export function packData(data: unknown): PackedData {
  const blocks: Uint8Array[] = [];
  function pack(value: unknown): unknown {
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return ['number', '-0'];
      return Number.isFinite(value) ? value : ['number', String(value)];
    }
    if (value === undefined) return ['undefined'];
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (Array.isArray(value)) return ['list', Array.from(value, pack)];
    const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (type === 'Object') return mapValues(value as object, pack);
    if (type === 'Map' || type === 'Set') return [type, Array.from(value as Set<unknown>, pack)];
    if (!Object.hasOwn(TYPED_ARRAYS, type))
      throw inputError(`a checkpoint cannot hold a ${type}. Give plain data.`);
    const { buffer, byteOffset, byteLength } = value as ArrayBufferView;
    blocks.push(new Uint8Array(buffer, byteOffset, byteLength));
    return [type, byteLength];
  }
  return { json: JSON.stringify(pack(data)), blocks };
}

/** Throws if the two do not fit together. */
export function unpackData(json: string, bytes: Uint8Array): unknown {
  let offset = 0;
  function unpack(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (!Array.isArray(value)) return mapValues(value, unpack);
    const [type, content] = value;
    if (type === 'undefined') return undefined;
    if (type === 'number') return Number(content);
    if (type === 'list') return content.map(unpack);
    if (type === 'Map') return new Map(content.map(unpack));
    if (type === 'Set') return new Set(content.map(unpack));
    if (!Object.hasOwn(TYPED_ARRAYS, type) || !(content >= 0 && offset + content <= bytes.length))
      throw new RangeError('not packed data');
    const { buffer } = new Uint8Array(bytes.subarray(offset, (offset += content)));
    return new TYPED_ARRAYS[type as TypedArrayName](buffer);
  }
  return unpack(JSON.parse(json));
}

function mapValues(object: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
