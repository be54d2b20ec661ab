// A checkpoint is a line that gives its format, a line of JSON, the bytes of the typed arrays that
// the JSON names, and a checksum of all that. Numbers are little-endian.
import { inputError, type SlabwiseError } from '@slabwise/core';
import { checksum } from './checksum.js';
import { packData, unpackData } from './plain-data.js';

const OPENING = 'slabwise checkpoint, format ';
const FORMAT = 1;
const CHECKSUM_BYTES = 4;
const LINE_FEED = 10;

export function encodeCheckpoint(data: unknown): Uint8Array {
  const { json, blocks } = packData(data);
  const parts = [new TextEncoder().encode(`${OPENING}${FORMAT}\n${json}\n`), ...blocks];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, CHECKSUM_BYTES));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  new DataView(bytes.buffer).setUint32(end, checksum(bytes.subarray(0, end)), true);
  return bytes;
}

/** The data that `encodeCheckpoint` took. Anything else is an input error, with the code `damaged` or `newer`. */
export function decodeCheckpoint(bytes: Uint8Array): unknown {
  const text = (start: number, end: number): string =>
    new TextDecoder().decode(bytes.subarray(start, end));
  if (bytes.length === 0) throw damaged('it is empty');
  if (text(0, OPENING.length) !== OPENING) throw damaged('it does not start as a checkpoint does');
  const end = bytes.length - CHECKSUM_BYTES;
  const stated = new DataView(bytes.buffer, bytes.byteOffset).getUint32(end, true);
  if (stated !== checksum(bytes.subarray(0, end)))
    throw damaged('it has been cut short or changed, or copied as text');

  const jsonStart = bytes.indexOf(LINE_FEED) + 1;
  const format = Number(text(OPENING.length, jsonStart));
  if (format > FORMAT) {
    throw inputError(
      `the checkpoint has format ${format}, and this Slabwise reads format ${FORMAT}. Use a newer Slabwise.`,
      { code: 'newer' },
    );
  }
  const jsonEnd = bytes.indexOf(LINE_FEED, jsonStart);
  try {
    return unpackData(text(jsonStart, jsonEnd), bytes.subarray(jsonEnd + 1, end));
  } catch {
    throw damaged('its contents make no sense');
  }
}

function damaged(cause: string): SlabwiseError {
  return inputError(`the checkpoint is damaged: ${cause}. Use a backup, or start again.`, {
    code: 'damaged',
  });
}
