// The little of WebAssembly's binary format that a formula needs. See chapter 5 of its specification.

/** Bytes, in lists of any depth. Most leave one value on the stack. */
export type Code = number | readonly Code[];

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const [FUNCTION_TYPE, FUNCTION, MEMORY, END] = [0x60, 0, 2, 0x0b];

/** Seven bits a byte (LEB128). From 0 on, this form is right for both signed and unsigned readers. */
function whole(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, whole(value >> 7)];
}

export const get = (local: number): Code => [0x20, whole(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, whole(local)];
export const call = (index: number, operands: Code): Code => [operands, 0x10, whole(index)];
export const integer = (value: number): Code => [0x41, whole(value)];
export const loadInteger = (address: Code, offset: number): Code => [
  address,
  0x28,
  2,
  whole(offset),
];
export const addIntegers = (a: Code, b: Code): Code => [a, b, 0x6a];

export const doWhile = (body: Code, condition: Code): Code => [
  0x03,
  0x40,
  body,
  condition,
  0x0d,
  0,
  END,
];

const SIMD = 0xfd;
// prettier-ignore
const PAIR_OPCODES = {
  splat: 0x14, eq: 0x47, ne: 0x48, lt: 0x49, gt: 0x4a, le: 0x4b, ge: 0x4c, and: 0x4e, or: 0x50,
  xor: 0x51, bitselect: 0x52, anyTrue: 0x53, floor: 0x75, negateBits: 0xc1, shiftLeft: 0xcb,
  shiftRight: 0xcd, abs: 0xec, neg: 0xed, sqrt: 0xef, add: 0xf0, sub: 0xf1, mul: 0xf2, div: 0xf3,
  min: 0xf4, max: 0xf5, pmin: 0xf6, pmax: 0xf7,
};
export type PairOperation = keyof typeof PAIR_OPCODES;

/** An instruction on pairs of doubles. A comparison gives a mask, with all bits set where it holds. */
export function pair(operation: PairOperation, ...operands: Code[]): Code {
  const opcode = PAIR_OPCODES[operation];
  return opcode < 0x80 ? [operands, SIMD, opcode] : [operands, SIMD, opcode, 1];
}

export const loadPair = (address: Code): Code => [address, SIMD, 0, 3, 0];
export const loadTwice = (address: Code, offset: number): Code => [
  address,
  SIMD,
  0x0a,
  3,
  whole(offset),
];
export const storePair = (address: Code, value: Code): Code => [address, value, SIMD, 0x0b, 3, 0];
export const lane = (values: Code, index: number): Code => [values, SIMD, 0x21, index];
export const joinLanes = (first: Code, second: Code): Code => [
  pair('splat', first),
  second,
  SIMD,
  0x22,
  1,
];

export interface Routine {
  readonly parameters: readonly number[];
  /** These follow the parameters, and start as zero. */
  readonly pairLocals: number;
  /** It leaves an integer. */
  readonly body: Code;
  /** How many doubles each function that it calls takes. */
  readonly arities: readonly number[];
}

/** A module that exports the routine as `run`, and imports `host.memory`, `host[0]`, `host[1]` and so on. */
export function encodeModule({
  parameters,
  pairLocals,
  body,
  arities,
}: Routine): Uint8Array<ArrayBuffer> {
  const own = whole(arities.length);
  const types = arities.map((arity) => [FUNCTION_TYPE, list(Array(arity).fill(F64)), 1, F64]);
  const imports = arities.map((_, k) => [text('host'), text(String(k)), FUNCTION, whole(k)]);
  const bytes = [...HEADER];
  const routine = [list([[whole(pairLocals), V128]]), body, END];
  const sections: [number, Code][] = [
    [SECTIONS.types, list([...types, [FUNCTION_TYPE, list(parameters), 1, I32]])],
    [SECTIONS.imports, list([...imports, [text('host'), text('memory'), MEMORY, 0, 0]])],
    [SECTIONS.functions, list([own])],
    [SECTIONS.exports, list([[text('run'), FUNCTION, own]])],
  ];
  for (const [section, content] of sections)
    appendTo(bytes, [section, list(appendTo([], [content]))]);
  const code = appendTo([], routine);
  const head = appendTo([], [1, whole(code.length)]);
  return new Uint8Array(
    appendTo(bytes, [SECTIONS.code, whole(head.length + code.length), head]).concat(code),
  );
}

function list(items: readonly Code[]): Code {
  return [whole(items.length), items];
}

function text(name: string): Code {
  return list(Array.from(name, (letter) => letter.charCodeAt(0)));
}

function appendTo(bytes: number[], codes: readonly Code[]): number[] {
  for (let k = 0; k < codes.length; k++) {
    const code = codes[k];
    if (typeof code === 'number') bytes.push(code);
    else appendTo(bytes, code);
  }
  return bytes;
}
