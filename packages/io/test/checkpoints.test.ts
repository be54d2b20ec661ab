import {
  appendFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { checksum, decodeCheckpoint, encodeCheckpoint } from '@slabwise/io/internal';
import { openOutputFolder } from '@slabwise/io/node';

describe('the bytes of a checkpoint', () => {
  it('use the standard checksum', () => {
    expect(checksum(new TextEncoder().encode('123456789'))).toBe(0xcbf43926);
  });

  it('give back any plain data exactly', () => {
    const data = fc.anything({ withMap: true, withSet: true });
    fc.assert(
      fc.property(data, fc.float64Array(), fc.int32Array(), (anything, doubles, integers) => {
        const value = [anything, Uint8Array.of(1), doubles.subarray(1), { integers }, -0, NaN];
        expect(decodeCheckpoint(encodeCheckpoint(value))).toEqual(value);
      }),
    );
  });

  it('are refused if cut short, or changed in any one place', () => {
    const bytes = encodeCheckpoint({ values: Float64Array.of(1, 2), name: 'é' });
    for (let place = 0; place < bytes.length; place++) {
      expect(() => decodeCheckpoint(bytes.subarray(0, place))).toThrow(/is damaged/);
      expect(() => decodeCheckpoint(bytes.with(place, bytes[place] ^ 1))).toThrow(/is damaged/);
    }
  });

  it('are refused if of a later format', () => {
    const body = Buffer.from('slabwise checkpoint, format 2\nanything');
    const sum = new Uint8Array(Uint32Array.of(checksum(body)).buffer);
    expect(() => decodeCheckpoint(Buffer.concat([body, sum]))).toThrow(/format 2.*newer Slabwise/);
  });

  it('cannot hold code', () => {
    expect(() => encodeCheckpoint({ f: () => 1 })).toThrow(/cannot hold a Function/);
  });
});

describe('a folder that goes back to a snapshot', () => {
  let directory;
  beforeEach(() => void (directory = mkdtempSync(join(tmpdir(), 'slabwise-'))));
  afterEach(() => rmSync(directory, { recursive: true }));
  const contents = () =>
    Object.fromEntries(
      readdirSync(directory)
        .filter((name) => !/^\.|^checkpoint/.test(name))
        .map((name) => [name, readFileSync(join(directory, name), 'utf8')]),
    );

  it('is as it was, whatever was done since', async () => {
    const change = fc.tuple(
      fc.constantFrom('write', 'append', 'remove'),
      fc.constantFrom('a', 'b'),
      fc.constantFrom('', 'x', 'é!'),
      fc.constantFrom('', 'end'),
    );
    const changes = fc.array(change, { maxLength: 5 });
    const apply = async (folder, list) => {
      for (const [verb, ...rest] of list) await folder[verb](...rest);
      return { files: folder.snapshot(), contents: contents() };
    };
    const property = fc.asyncProperty(changes, changes, changes, changes, async (...lists) => {
      const folder = openOutputFolder(directory);
      const early = await apply(folder, lists[0]);
      await folder.commit(Uint8Array.of(1), [early.files]);
      const late = await apply(folder, lists[1]);
      await folder.commit(Uint8Array.of(2), [late.files, early.files]);
      await apply(folder, lists[2]);

      const resumed = openOutputFolder(directory, ['a', 'b'], [late.files, early.files]);
      expect(contents()).toEqual(late.contents);
      await apply(resumed, lists[3]);
      const extended = openOutputFolder(directory, ['a', 'b'], [early.files]);
      expect(contents()).toEqual(early.contents);
      const read = await extended.read('a');
      expect(read && new TextDecoder().decode(read)).toBe(early.contents.a);
    });
    await fc.assert(property, { numRuns: 60 });
  });

  it('mends the file that a kill tore, but not one that the user added to', async () => {
    const folder = openOutputFolder(directory);
    await folder.append('a', 'body', 'end');
    await folder.append('b', 'body', 'end');
    const snapshots = [folder.snapshot()];
    appendFileSync(join(directory, 'b'), 'half a ro');
    openOutputFolder(directory, ['a', 'b'], snapshots);
    expect(contents()).toEqual({ a: 'bodyend', b: 'bodyend' });
    appendFileSync(join(directory, 'a'), 'my note');
    expect(() => openOutputFolder(directory, ['a', 'b'], snapshots)).toThrow(/a is in the way/);
  });

  it('goes on without a file that a power cut left empty', async () => {
    const folder = openOutputFolder(directory);
    await folder.write('a', 'body');
    truncateSync(join(directory, 'a'));
    expect(openOutputFolder(directory, ['a'], [folder.snapshot()]).snapshot()).toEqual([]);
  });

  it('drops its spare copies once no checkpoint needs them', async () => {
    const folder = openOutputFolder(directory);
    await folder.write('a', 'bulk');
    await folder.commit(Uint8Array.of(1), [folder.snapshot()]);
    await folder.remove('a');
    expect(readdirSync(directory)).toHaveLength(3);
    await folder.commit(Uint8Array.of(2), [folder.snapshot()]);
    expect(readdirSync(directory).toSorted()).toEqual(['.slabwise-files', 'checkpoint.slabwise']);
  });
});
