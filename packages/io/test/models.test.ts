import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isSlabwiseError } from '@slabwise/core';
import { contains } from '@slabwise/geometry';
import { readGmsh, readStl } from '@slabwise/io';
import { asciiStl, binaryStl, brick, gmshFile } from './model-files.js';

const FORMATS = ['2.2', '4.1'].flatMap((version) =>
  ['ascii', 'little-endian', 'big-endian'].map((encoding) => [version, encoding]),
);

function describeMesh(mesh) {
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => cell);
  const walls = cells.flatMap((cell) =>
    [0, 1, 2].filter((k) => mesh.neighbour(cell, k) < 0).map((k) => mesh.wallNames(cell, k).join()),
  );
  const area = cells.reduce((sum, cell) => sum + mesh.form(cell).volume, 0);
  return { cells: cells.length, area: Number(area.toFixed(12)), walls: walls.toSorted() };
}

const RECTANGLE = {
  cells: 4,
  area: 2,
  walls: ['walls,xmax', 'walls,xmin', 'walls,ymax,9', 'walls,ymin,sea bed,9'],
};
const edited = (from, to, version = '2.2') =>
  Buffer.from(gmshFile(version).toString().replace(from, to));

describe('a Gmsh file', () => {
  it.each(FORMATS)('is read in version %s, %s', (version, encoding) => {
    expect(describeMesh(readGmsh(gmshFile(version, encoding)))).toEqual(RECTANGLE);
  });

  it.each(['2.2', '4.1'])('is read as Windows saves it, in version %s', (version) => {
    const text = `\ufeff${edited(/\n/g, '\r\n', version)}`;
    for (const encoding of ['utf8', 'utf16le'])
      expect(describeMesh(readGmsh(Buffer.from(text, encoding)))).toEqual(RECTANGLE);
  });

  it('lets a group named walls mean its own faces alone', () => {
    const mesh = readGmsh(edited('sea bed', 'walls'));
    expect(describeMesh(mesh).walls).toEqual(['xmax', 'xmin', 'ymax,9', 'ymin,walls,9']);
  });

  it.each([
    ['2.2 0 8', '4 0 8', /format 4.0 is not supported.*msh41/],
    ['4 2 2 3 1 7 30 5', '4 3 2 3 1 7 30 5 12', /quadrangles.*Recombine/],
    ['4 2 2 3 1 7 30 5', '4 9 2 3 1 7 30 5 1 1 1', /second-order triangles.*-order 1/],
    ['4 2 2 3 1 7 30 5', '4 140 2 3 1 7 30 5', /line \d+: .*type 140/],
    ['4 2 2 3 1 7 30 5', '4 2 2 3 1 7 30 6', /node 6/],
    ['$Nodes\n5', '$Nodes\n4000000000', /4000000000 nodes cannot fit/],
    ['12 0 1 0', '7 0 1 0', /node 7 is defined twice/],
    ['0.8 0.4 0', '0.8 0.4 0.1', /z varies.*Physical Volume/],
    ['0.8 0.4 0', '0.8 nan 0', /line \d+: expected a finite coordinate/],
    ['0.8 0.4 0', '0.8 0 0', /degenerate/],
    ['0.8 0.4 0', '0.8 -1 0', /overlap/],
    [/\$Elements[^]*/, '', /no triangles or tetrahedra/],
    ['$EndElements', '', /truncated/],
  ])('is refused with %j as %j', (from, to, cause) => {
    expect(() => readGmsh(edited(from, to))).toThrow(cause);
  });
});

const BRICK = brick([-1, 0, 0.5], [1, 1.5, 2]);
const TEXT = asciiStl(BRICK);

function isBrick(shape) {
  const holds = (...point) => contains(shape.at(0), point);
  return (
    holds(-0.99, 1.49, 0.51) && !holds(-1.01, 1, 1) && !holds(0, 1.51, 1) && !holds(0, 1, 0.49)
  );
}

describe('an STL file', () => {
  it.each(
    Object.entries({
      'in capitals, with CRLF': TEXT.toUpperCase().replaceAll('\n', '\r\n'),
      'on one line': TEXT.replaceAll('\n', ' '),
      'with keywords in its name': asciiStl(BRICK, 'facet of a solid vertex, größer'),
      'with normals that are not numbers': TEXT.replaceAll('0 0 0\n', 'NaN -1.#IND inf\n'),
      'with decimal commas': TEXT.replaceAll('.', ','),
      'split into two solids': asciiStl(BRICK.slice(0, 5)) + asciiStl(BRICK.slice(5), ''),
      'with padding': `\ufeff\n${TEXT}\0\0\x1a`,
      'in UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
      'in binary, starting with solid': binaryStl(BRICK, 'solid a facet normal'.padEnd(80)),
      'in binary, with trailing bytes': Buffer.concat([
        binaryStl(BRICK, 'solid'),
        Buffer.alloc(77, 65),
      ]),
      'in binary, with no count': binaryStl(BRICK).fill(0, 80, 84),
    }),
  )('is read %s', (_, file) => expect(isBrick(readStl(Buffer.from(file)))).toBe(true));

  it('is scaled on request', () => {
    const inMillimetres = BRICK.map((triangle) =>
      triangle.map((vertex) => vertex.map((x) => 1000 * x)),
    );
    expect(isBrick(readStl(Buffer.from(binaryStl(inMillimetres)), { scale: 0.001 }))).toBe(true);
  });

  it.each([
    ['', /empty/],
    ['solid a\nendsolid a\n', /no triangles/],
    ['v 0 0 0\n', /line 1: expected "solid"/],
    [TEXT.slice(0, 300), /truncated|expected/],
    [TEXT.replace('1.5', '1.5x'), /line \d+: expected a finite coordinate, but found "1.5x"/],
    [binaryStl(BRICK, 'solid').subarray(0, 500), /promises 12 triangles.*truncated/],
    [binaryStl(BRICK).fill(255, 80, 84), /promises 4294967295/],
    [binaryStl(BRICK).fill(255, 96, 100), /byte 96: .*NaN/],
    [
      asciiStl(BRICK.slice(1)),
      /not closed: it has a hole at the edge from .*\(-1, 0, 0.5\).*3 open/,
    ],
  ])('is refused: %#', (file, cause) => expect(() => readStl(Buffer.from(file))).toThrow(cause));
});

describe('a damaged file', () => {
  const meshes = FORMATS.map((format) => ({
    file: gmshFile(...format),
    isIntact: (bytes) =>
      JSON.stringify(describeMesh(readGmsh(bytes))) === JSON.stringify(RECTANGLE),
  }));
  const surfaces = [Buffer.from(TEXT), binaryStl(BRICK, 'solid')].map((file) => ({
    file,
    isIntact: (bytes) => isBrick(readStl(bytes)),
  }));

  /** Whether it reads as before, or undefined if it gets a clear error. */
  function attempt({ isIntact }, bytes) {
    try {
      return isIntact(bytes);
    } catch (error) {
      if (!isSlabwiseError(error)) throw error;
      expect(error.kind).toBe('input');
      expect(error.message).toMatch(/^[^\n]{20,400}$/);
      expect(error.message).not.toMatch(/undefined|\[object/);
      return undefined;
    }
  }

  it('is refused or still whole, wherever it is cut off', () => {
    for (const sample of [...meshes, ...surfaces]) {
      for (let length = 0; length < sample.file.length; length++)
        expect(attempt(sample, sample.file.subarray(0, length)), `${length}`).not.toBe(false);
    }
  });

  const word = fc.constantFrom(
    '-1',
    '0',
    '99999999999',
    '1e308',
    'NaN',
    '\n',
    '$Nodes',
    'facet',
    '\0',
  );
  const insertion = fc.oneof(
    fc.uint8Array({ maxLength: 8 }),
    word.map((text) => Buffer.from(text)),
  );
  const mutation = fc.record({
    share: fc.nat(9999).map((n) => n / 1e4),
    insertion,
    removed: fc.option(fc.nat(60), { freq: 2 }),
  });
  const mutate = (file, { share, insertion: added, removed }) => {
    const at = Math.floor(share * file.length);
    const rest = file.subarray(at + (removed ?? added.length));
    return Buffer.concat([file.subarray(0, at), added, rest]);
  };

  // A mesh whose node has moved is still a mesh, but a surface whose corner has moved is open.
  it.each([
    ['mesh', meshes, [true, false, undefined]],
    ['surface', surfaces, [true, undefined]],
  ])('is a valid %s or gets a clear error, whatever bytes change', (_, samples, outcomes) => {
    const seen = new Set();
    const mutations = fc.array(mutation, { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.constantFrom(...samples), mutations, (sample, changes) => {
      seen.add(attempt(sample, changes.reduce(mutate, sample.file)));
    });
    fc.assert(property, { numRuns: 3000 });
    expect(seen).toEqual(new Set(outcomes));
  });
});
