import { lineAt, readError } from './origin.js';

/** Bytes 0x80 to 0x9f. Some releases of Node decode them as Latin-1, whatever is asked for. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';
const SNIFFED_BYTES = 1024;
const CURE = 'Save it as plain text in UTF-8.';
const LINE_FEED = 0x0a;

export interface DecodedText {
  readonly text: string;
  /** The first line whose encoding had to be guessed. */
  readonly guessedLine?: number;
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and failing those Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const encoding = markedEncoding(bytes) ?? sniffUtf16(bytes);
  const text = decodeStrictly(bytes, encoding ?? 'utf-8');
  if (text === undefined && encoding) {
    const damaged = new TextDecoder(encoding).decode(bytes);
    throw readError(
      `the file starts as ${encoding.toUpperCase()}, but this line is not. ${CURE}`,
      lineAt(damaged, damaged.indexOf('\ufffd')),
    );
  }
  const decoded = text === undefined ? decodeByLine(bytes) : { text };
  if (decoded.text.includes('\0')) {
    throw readError(`the file is not text in UTF-8, UTF-16 or Windows-1252. ${CURE}`);
  }
  return decoded;
}

/** A file that two editors have saved may hold lines of both UTF-8 and Windows-1252. */
function decodeByLine(bytes: Uint8Array): DecodedText {
  const lenient = new TextDecoder();
  let text = '';
  let guessedLine: number | undefined;
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const asUtf8 = lenient.decode(line);
    const damage = asUtf8.indexOf('\ufffd');
    if (damage >= 0) guessedLine ??= lineAt(text + asUtf8, text.length + damage);
    text += damage < 0 ? asUtf8 : Array.from(line, fromWindows1252).join('');
    start = end;
  }
  return { text, guessedLine };
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  return undefined;
}

/** Keys and punctuation are ASCII, so in UTF-16 the zero bytes crowd on one side of each pair. */
function sniffUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  bytes.subarray(0, SNIFFED_BYTES).forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (zeros[1] > 4 * zeros[0] + 2) return 'utf-16le';
  if (zeros[0] > 4 * zeros[1] + 2) return 'utf-16be';
  return undefined;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function fromWindows1252(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}
