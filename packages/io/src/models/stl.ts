import { inputError, type Shape } from '@slabwise/core';
import { polyhedron } from '@slabwise/geometry';
import { asUtf8, Cursor } from './cursor.js';

const HEADER_BYTES = 80;
const FIRST_TRIANGLE = HEADER_BYTES + 4;
const TRIANGLE_BYTES = 50;
const SNIFFED_BYTES = 1024;
/** `normal` and its three components. They are not used, and may be missing or not numbers. */
const NORMAL_WORDS = 4;

/** The solid within the closed surface of an STL file, ASCII or binary. */
export function readStl(bytes: Uint8Array, { scale = 1 }: { readonly scale?: number } = {}): Shape {
  if (!(scale > 0 && scale < Infinity))
    throw inputError('give a positive number, such as 0.001 for millimetres to metres.', {
      path: ['scale'],
    });
  const triangles = readTriangles(bytes);
  return polyhedron({
    triangles: scale === 1 ? triangles : Float64Array.from(triangles, (x) => scale * x),
  });
}

/** The header says nothing, since binary ones may start with "solid" too. */
function readTriangles(bytes: Uint8Array): ArrayLike<number> {
  if (bytes.length === 0) throw inputError('the file is empty. Export it again.');
  const text = asUtf8(bytes);
  const triangles = isText(text, text === bytes) ? readText(text) : readBinary(bytes);
  if (triangles.length === 0) throw inputError('the file has no triangles. Export a solid.');
  return triangles;
}

/** The count of a binary file under 7 GB ends in a byte below any of text, which is 9 or more. */
function isText(text: Uint8Array, unchanged: boolean): boolean {
  if (unchanged && text[FIRST_TRIANGLE - 1] < 9) return false;
  const start = text.subarray(0, SNIFFED_BYTES);
  // A binary file may also have a corrupt count, or a header in UTF-16.
  return (unchanged && !start.includes(0)) || /endloop/i.test(new TextDecoder().decode(start));
}

function readBinary(bytes: Uint8Array): Float64Array {
  const room = (bytes.length - FIRST_TRIANGLE) / TRIANGLE_BYTES;
  const cursor = new Cursor(bytes);
  cursor.binary = true;
  cursor.take(HEADER_BYTES, 'its header is complete');
  const stated = cursor.int32('the number of triangles') >>> 0;
  if (stated > room) {
    throw cursor.fault(
      `the header promises ${stated} triangles, but there is room for ${Math.floor(room)}. The file is truncated, or is not STL. Copy or export it again.`,
    );
  }
  // A program that writes to a pipe cannot go back to fill in the count.
  const count = stated === 0 && Number.isInteger(room) ? room : stated;
  const triangles = new Float64Array(9 * count);
  for (let at = 0; at < triangles.length;) {
    cursor.take(12, 'a normal');
    for (let k = 0; k < 9; k++) triangles[at++] = cursor.float(4, 'a finite coordinate');
    cursor.take(2, 'an attribute');
  }
  return triangles;
}

function readText(bytes: Uint8Array): number[] {
  const cursor = new Cursor(bytes);
  const triangles: number[] = [];
  let word = keyword(cursor);
  if (word !== 'facet' && !word.startsWith('solid')) {
    throw cursor.unexpected('"solid", with which an ASCII STL file starts', word);
  }
  while (word !== '') {
    if (word === 'facet') readFacet(cursor, triangles);
    else if (/^(end)?solid|^end$/.test(word)) skipName(cursor);
    else throw cursor.unexpected('"facet" or "endsolid"', word);
    word = keyword(cursor);
  }
  return triangles;
}

function keyword(cursor: Cursor): string {
  return cursor.word().toLowerCase();
}

/** A name is any text, and whatever follows it, up to the next facet. */
function skipName(cursor: Cursor): void {
  let [before, position] = ['', 0];
  for (;;) {
    const start = cursor.position;
    const word = keyword(cursor);
    if (word === '') return;
    if (before === 'facet' && (word === 'normal' || word === 'outer')) break;
    if (word === 'loop' && before === 'outer')
      throw cursor.unexpected('"facet normal"', 'outer loop');
    [before, position] = [word, start];
  }
  cursor.position = position;
}

function readFacet(cursor: Cursor, triangles: number[]): void {
  let word = keyword(cursor);
  for (let skipped = 0; word !== 'outer' && skipped < NORMAL_WORDS; skipped++)
    word = keyword(cursor);
  if (word !== 'outer' || (word = keyword(cursor)) !== 'loop') {
    throw cursor.unexpected('"outer loop"', word);
  }
  const loop: number[] = [];
  while ((word = keyword(cursor)) === 'vertex') {
    for (let axis = 0; axis < 3; axis++) loop.push(cursor.decimal('a finite coordinate'));
  }
  if (loop.length < 9) throw cursor.unexpected('"vertex"', word);
  expectEnd(cursor, word, 'loop');
  expectEnd(cursor, keyword(cursor), 'facet');
  for (let at = 3; at + 6 <= loop.length; at += 3) {
    triangles.push(loop[0], loop[1], loop[2], ...loop.slice(at, at + 6));
  }
}

function expectEnd(cursor: Cursor, word: string, what: string): void {
  const whole = word === 'end' ? word + keyword(cursor) : word;
  if (whole !== `end${what}`) throw cursor.unexpected(`"end${what}"`, word);
}
