let table: Int32Array | undefined;

/** CRC-32, as in zip files. It catches accidents, not forgery. */
export function checksum(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainder(byte)));
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = remainders[(sum ^ bytes[i]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

function remainder(byte: number): number {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
}
