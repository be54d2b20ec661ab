import { deflateSync, gzipSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const EIGHT_BIT_RGBA = Buffer.from([8, 6, 0, 0, 0]);

/** `pixels` holds red, green, blue and opacity, by rows from the top. */
export function encodePng({ width, height, pixels }) {
  const rows = Array.from({ length: height }, (_, row) => [
    Buffer.of(0),
    pixels.subarray(4 * width * row, 4 * width * (row + 1)),
  ]);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([bigEndian(width), bigEndian(height), EIGHT_BIT_RGBA])),
    chunk('IDAT', deflateSync(Buffer.concat(rows.flat()), { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  // A gzip file ends with the same checksum, and zlib.crc32 is missing from early Node 20.
  const checksum = gzipSync(body).subarray(-8).readUInt32LE();
  return Buffer.concat([bigEndian(data.length), body, bigEndian(checksum)]);
}

function bigEndian(number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(number);
  return bytes;
}
