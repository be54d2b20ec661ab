import { inputError, type SlabwiseError } from '@slabwise/core';

const [LINE_FEED, RETURN, SPACE, ZERO] = [10, 13, 32, 48];
/** No keyword or number is longer. */
const LONGEST_WORD = 400;
const LONGEST_QUOTE = 30;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads words and binary numbers from a file. Every control character counts as a space. */
export class Cursor {
  position = 0;
  /** Once set, places are given as bytes and not as lines. */
  binary = false;
  littleEndian = true;
  private start = 0;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** An error at what was read last. */
  fault(message: string): SlabwiseError {
    if (this.binary) return inputError(`byte ${this.start}: ${message}`);
    const { bytes } = this;
    let line = 1;
    for (let at = 0; at < this.start; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
    }
    return inputError(`line ${line}: ${message}`);
  }

  unexpected(wanted: string, found: string): SlabwiseError {
    if (found === '') return this.truncated(wanted);
    const shown = found.slice(0, LONGEST_QUOTE).replaceAll(/[^ -~]/g, '?');
    return this.fault(`expected ${wanted}, but found "${shown}". Export the file again.`);
  }

  truncated(wanted: string): SlabwiseError {
    return this.fault(
      `the file ends before ${wanted}, so it is truncated. Copy or export it again.`,
    );
  }

  /** The next word, or '' at the end. */
  word(): string {
    const { bytes } = this;
    let at = this.skipSpace();
    let word = '';
    for (; bytes[at] > SPACE; at++) {
      if (word.length < LONGEST_WORD) word += String.fromCharCode(bytes[at]);
    }
    this.position = at;
    return word;
  }

  /** The rest of the line. It stops short of the line's end. */
  restOfLine(): Uint8Array {
    const { bytes, position } = this;
    let at = position;
    while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.position = at;
    return bytes.subarray(position, at);
  }

  /** Passes exactly one line end, since binary data may follow it. */
  nextLine(): void {
    this.restOfLine();
    if (this.bytes[this.position] === RETURN) this.position++;
    if (this.bytes[this.position] === LINE_FEED) this.position++;
  }

  /** A finite number. Some programs write a decimal comma, or Fortran's D for the exponent. */
  decimal(what: string): number {
    const word = this.word();
    const value = DECIMAL.test(word) ? Number(word) : parseForeign(word);
    if (Number.isFinite(value)) return value;
    throw this.unexpected(what, word);
  }

  integer(what: string): number {
    const { bytes } = this;
    const first = this.skipSpace();
    let [at, value] = [first, 0];
    for (; bytes[at] >= ZERO && bytes[at] < ZERO + 10; at++) value = 10 * value + bytes[at] - ZERO;
    if (at > first && !(bytes[at] > SPACE) && Number.isSafeInteger(value)) {
      this.position = at;
      return value;
    }
    const word = this.word();
    if (/^[+-]\d{1,15}$/.test(word)) return Number(word);
    throw this.unexpected(what, word);
  }

  int32(what: string): number {
    return this.view.getInt32(this.take(4, what), this.littleEndian);
  }

  uint64(what: string): number {
    const { view, littleEndian } = this;
    const at = this.take(8, what);
    const first = view.getUint32(at, littleEndian);
    const second = view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + 2 ** 32 * second : 2 ** 32 * first + second;
  }

  /** A finite number of 4 or 8 bytes. */
  float(size: 4 | 8, what: string): number {
    const { view, littleEndian } = this;
    const at = this.take(size, what);
    const value =
      size === 4 ? view.getFloat32(at, littleEndian) : view.getFloat64(at, littleEndian);
    if (Number.isFinite(value)) return value;
    throw this.unexpected(what, String(value));
  }

  /** Passes some bytes, and gives where they start. */
  take(size: number, what: string): number {
    this.start = this.position;
    if (size > this.remaining) throw this.truncated(what);
    this.position += size;
    return this.start;
  }

  private skipSpace(): number {
    let at = this.position;
    while (this.bytes[at] <= SPACE) at++;
    return (this.start = at);
  }
}

function parseForeign(word: string): number {
  const text = word.replace(',', '.').replace(/d/i, 'e');
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** Drops a byte-order mark, and turns text in UTF-16 into UTF-8. It must start in ASCII. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3);
  const little = (a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0);
  const big = (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0);
  if (!little && !big) return bytes;
  return new TextEncoder().encode(new TextDecoder(little ? 'utf-16le' : 'utf-16be').decode(bytes));
}
