import { deflateSync, inflateSync } from 'fflate';

/** Whole numbers below 2^30 in size, in rows of `width`. */
export interface Table {
  readonly values: Int32Array | Uint8Array;
  readonly width: number;
}

const LONGEST_NUMBER = 5;
/** A call takes only so many arguments. */
const CHARACTERS_PER_CALL = 8192;

/** Each column is stored as its differences, which are small and repeat, so they deflate well. */
export function packTables(tables: readonly Table[]): string {
  const count = tables.reduce((sum, { values }) => sum + values.length + 2, 0);
  const bytes = new Uint8Array(LONGEST_NUMBER * count);
  let at = 0;
  for (const { values, width } of tables) {
    at = writeNumber(bytes, writeNumber(bytes, at, values.length), width);
    for (let column = 0; column < width; column++)
      at = writeColumn(bytes, at, values, column, width);
  }
  return toBase64(deflateSync(bytes.subarray(0, at), { level: 1 }));
}

function writeColumn(
  bytes: Uint8Array,
  at: number,
  values: Table['values'],
  column: number,
  width: number,
): number {
  for (let k = column, previous = 0; k < values.length; previous = values[k], k += width)
    at = writeNumber(bytes, at, values[k] - previous);
  return at;
}

/** Seven bits to a byte, with the sign in the lowest bit. */
function writeNumber(bytes: Uint8Array, at: number, value: number): number {
  let rest = (value << 1) ^ (value >> 31);
  for (; rest >>> 7; rest >>>= 7) bytes[at++] = rest | 128;
  bytes[at] = rest;
  return at + 1;
}

export function unpackTables(text: string): Int32Array[] {
  const bytes = inflateSync(fromBase64(text));
  let at = 0;
  function readNumber(): number {
    let folded = 0;
    for (let shift = 0; ; shift += 7) {
      folded |= (bytes[at] & 127) << shift;
      if (!(bytes[at++] & 128)) return (folded >>> 1) ^ -(folded & 1);
    }
  }
  const tables: Int32Array[] = [];
  while (at < bytes.length) {
    const values = new Int32Array(readNumber());
    const width = readNumber();
    for (let column = 0; column < width; column++)
      for (let k = column, sum = 0; k < values.length; k += width) values[k] = sum += readNumber();
    tables.push(values);
  }
  return tables;
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += CHARACTERS_PER_CALL) {
    const codes = bytes.subarray(start, start + CHARACTERS_PER_CALL);
    binary += String.fromCharCode.apply(null, codes as unknown as number[]);
  }
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = binary.charCodeAt(k);
  return bytes;
}
