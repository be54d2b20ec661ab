import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { historyWriter, vtkWriter } from '@slabwise/io';
import { openOutputFolder } from '@slabwise/io/node';

let directory;
beforeEach(() => void (directory = mkdtempSync(join(tmpdir(), 'slabwise-'))));
afterEach(() => rmSync(directory, { recursive: true }));
const read = (name) => readFileSync(join(directory, name), 'utf8');
const visible = () => readdirSync(directory).filter((name) => !name.startsWith('.'));

function unitCell(dimension) {
  const corners = [...Array(2 ** dimension).keys()];
  const points = corners.flatMap((corner) =>
    [0, 1, 2].slice(0, dimension).map((axis) => (corner >> axis) & 1),
  );
  const fields = [
    { name: 'u<"', components: 1, values: Float64Array.from(corners, (corner) => corner / 3) },
  ];
  return { dimension, points: Float64Array.from(points), cells: Int32Array.from(corners), fields };
}

function readArray(file, name, Type) {
  const bytes = readFileSync(join(directory, file));
  const text = bytes.toString('latin1');
  const offset = Number(new RegExp(`Name="${name}".*?offset="(\\d+)"`).exec(text)[1]);
  const start = text.indexOf('\n_') + 2 + offset;
  const block = bytes.subarray(start + 16, start + 16 + bytes.readUInt32LE(start + 12));
  return [...new Type(Uint8Array.from(inflateSync(block)).buffer)];
}

describe('the VTK writer', () => {
  it.each([
    [2, 9, [0, 1, 3, 2]],
    [3, 12, [0, 1, 3, 2, 4, 5, 7, 6]],
  ])('orders the corners of a cell in %iD as VTK does', async (dimension, type, order) => {
    const picture = unitCell(dimension);
    await vtkWriter()
      .open(openOutputFolder(directory), { slabCount: 3 })
      .slab({ index: 0, end: 1, picture: () => picture });
    const file = 'solution-000001.vtu';
    expect(readArray(file, 'connectivity', Int32Array)).toEqual(order);
    expect(readArray(file, 'types', Uint8Array)).toEqual([type]);
    expect(readArray(file, 'points', Float64Array).slice(6, 12)).toEqual([0, 1, 0, 1, 1, 0]);
    expect(readArray(file, 'u&#60;&#34;', Float64Array)).toEqual([...picture.fields[0].values]);
  });

  it('leaves a complete collection after every step, and writes the files it planned', async () => {
    const writer = vtkWriter().open(openOutputFolder(directory), { slabCount: 3 });
    for (let index = 0; index < 3; index++) {
      await writer.slab({ index, end: index / 4, picture: () => unitCell(2) });
      const entries = `(<DataSet [^>]*/>\\n){${index + 1}}`;
      expect(read('solution.pvd')).toMatch(
        new RegExp(`^<\\?xml.*\\n.*\\n<Collection>\\n${entries}</Collection>\\n</VTKFile>\\n$`),
      );
    }
    expect(read('solution.pvd')).toContain('timestep="0.5" part="0" file="solution-000003.vtu"');
    expect(visible().toSorted()).toEqual(vtkWriter().files(3).toSorted());
  });
});

it('keeps names in the history as distinct text', async () => {
  const integrals = { mass: 1, volume: 2, '=A1': 3, 'a,"b"': 4 };
  const step = { t: 0.5, unknowns: 9, iterations: 0, volume: 7, integrals, probes: { mass: null } };
  const writer = historyWriter().open(openOutputFolder(directory), { slabCount: 3 });
  await writer.slab({ step });
  await writer.slab({ step });
  expect(read('history.csv').split('\n')).toEqual([
    't,unknowns,iterations,volume,mass,integrals.volume,"integrals.=A1","a,""b""",probes.mass',
    '0.5,9,0,7,1,2,3,4,',
    '0.5,9,0,7,1,2,3,4,',
    '',
  ]);
});

describe('an output folder', () => {
  async function earlierRun() {
    const folder = openOutputFolder(directory);
    await folder.write('a.vtu', Uint8Array.of(1, 2));
    await folder.append('b.pvd', 'é', 'end');
    await folder.append('b.pvd', 'more', 'end');
  }

  it('removes what an earlier run wrote, and nothing else', async () => {
    await earlierRun();
    expect(read('b.pvd')).toBe('émoreend');
    writeFileSync(join(directory, 'mine.vtu'), 'mine');
    openOutputFolder(directory, ['a.vtu']);
    expect(visible()).toEqual(['mine.vtu']);
  });

  it.each(['result.json', 'b.pvd'])('refuses to start when a user wrote %s', async (name) => {
    await earlierRun();
    writeFileSync(join(directory, name), 'mine');
    expect(() => openOutputFolder(directory, ['result.json', 'b.pvd'])).toThrow(
      `${name} is in the way`,
    );
    expect(read(name)).toBe('mine');
    expect(visible()).toContain('a.vtu');
  });

  it('guards against writes that were not planned', async () => {
    writeFileSync(join(directory, 'notes'), 'mine');
    symlinkSync('notes', join(directory, 'link'));
    const folder = openOutputFolder(directory);
    await expect(folder.write('notes', 'x')).rejects.toThrow(/in the way/);
    await expect(folder.append('link', 'x')).rejects.toThrow(/in the way/);
    await expect(folder.write('sub/file', 'x')).rejects.toThrow(/plain name/);
    expect(read('notes')).toBe('mine');
  });

  it('fails at once where it cannot write', () => {
    writeFileSync(join(directory, 'file'), '');
    for (const path of ['file', 'file/below']) {
      expect(() => openOutputFolder(join(directory, path))).toThrow(/cannot write to/);
    }
  });
});
