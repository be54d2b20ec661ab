import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { main } from '../src/node/main.js';
import { parseSweep } from '../src/node/studies/sweep-range.js';

const PROBLEM = `title: "<b>Hole</b> \\e[31m"
let: { r: 0.2, n: 4 }
mesh: { min: [0, 0], max: [1, 1], cells: [n, n] }
time: { end: 0.1, slabs: 2 }
domain: { complement: { ball: { center: [0.5 + t/4, 0.5], radius: r } } }
equation: { diffusion: 1 }
exact: sin(2*x + y + t)
boundary: [{ on: all, dirichlet: exact }]
`;

let folder;
const read = (name) => readFileSync(join(folder, 'out', name), 'utf8');
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
  writeFileSync(join(folder, 'hole.yaml'), PROBLEM);
});
afterEach(() => rmSync(folder, { recursive: true }));

/** Presses Ctrl-C when standard error shows `stopAt`. */
async function slabwise(line, stopAt?) {
  const [command, ...words] = line.split(' ');
  const files = [join(folder, 'hole.yaml'), '--out', join(folder, 'out')];
  const heard = { out: '', err: '' };
  const interruption = new AbortController();
  const status = await main([command, ...files, ...words], {
    out: (text) => (heard.out += text),
    err: (text) => (heard.err += text).includes(stopAt) && interruption.abort(),
    lastWords: () => {},
    signal: interruption.signal,
  });
  return { status, ...heard, json: line.includes('--json') && heard.out && JSON.parse(heard.out) };
}

function readDense(name) {
  const [, ...lines] = read(name).trimEnd().split('\n');
  const [[size], ...entries] = lines.map((line) => line.split(' ').map(Number));
  const rows = Array.from({ length: size }, () => new Array(size).fill(0));
  for (const [i, j, value] of entries) rows[i - 1][j - 1] = value;
  return rows;
}

/** By Gauss-Jordan elimination. */
function solveDense(matrix, rightSides) {
  const rows = matrix.map((row, i) => [...row, ...rightSides[i]]);
  for (let k = 0; k < rows.length; k++) {
    rows.push(...rows.splice(k).toSorted((a, b) => Math.abs(b[k]) - Math.abs(a[k])));
    const pivot = rows[k].map((value) => value / rows[k][k]);
    rows.forEach(
      (row, i) => (rows[i] = i === k ? pivot : row.map((x, j) => x - row[k] * pivot[j])),
    );
  }
  return rows.map((row) => row.slice(rows.length));
}

describe('slabwise converge', () => {
  it('prints a table, and writes files in which the title stays text', async () => {
    const { status, out, err } = await slabwise('converge --levels 2 --threads 1');
    expect([status, err]).toEqual([0, expect.stringContaining('level 1')]);
    expect(out).toMatch(/\\u001b.*\n +level +h +slabs +unknowns +l2Final +rate/);
    const { levels } = JSON.parse(read('converge.json'));
    expect(Object.keys(levels[1])).toEqual(['h', 'errors', 'rates']);
    expect(read('converge.csv')).toContain(`${levels[1].errors.dg},${levels[1].rates.dg}\n`);
    expect(read('converge.svg')).toContain('&#60;b&#62;Hole');
  });

  it.each([
    [1, '--set equation.source=t>0.097?log(-x):0', undefined],
    [130, '--set let.r=0.2', 'level 1'],
  ])('keeps the finished levels on exit %i', async (status, setting, stopAt) => {
    const ended = await slabwise(
      `converge --json --set report.errors=[l2Final] ${setting}`,
      stopAt,
    );
    expect(ended.status).toBe(status);
    expect(ended.json.levels).toHaveLength(1);
    expect(JSON.parse(read('converge.json'))).toEqual(ended.json);
  });
});

describe('slabwise condition', () => {
  it('gives the condition numbers of the matrices that it exports', async () => {
    const { json } = await slabwise('condition --json');
    expect(Object.keys(json)).toEqual(['mass', 'stiffness']);
    const norm = (rows) =>
      Math.max(...rows.map((_, j) => rows.reduce((sum, row) => sum + Math.abs(row[j]), 0)));
    for (const name of ['mass', 'stiffness']) {
      const matrix = readDense(`${name}.mtx`);
      const identity = matrix.map((row, i) => row.map((_, j) => Number(i === j)));
      expect(json[name] / norm(matrix) / norm(solveDense(matrix, identity))).toBeCloseTo(1, 8);
    }
  });

  it('exports a system whose solution is the known one', async () => {
    await slabwise('condition --set exact=7');
    const [, , ...load] = read('right-hand-side.mtx').trimEnd().split('\n');
    const solution = solveDense(
      readDense('system.mtx'),
      load.map((text) => [Number(text)]),
    );
    expect(solution.flat()).toEqual(load.map(() => expect.closeTo(7, 6)));
  });
});

describe('--sweep', () => {
  const values = ({ json }) => json.points.map(({ value }) => value);

  it('spaces its values evenly, or by ratio', () => {
    expect(parseSweep('a[1].b=-0.1:0.3:5')).toMatchObject({
      path: ['a', 1, 'b'],
      values: [-0.1, 0, 0.1, 0.2, 0.3],
    });
    expect(parseSweep('a=1:1e-3:4:log').values).toEqual([1, 0.1, 0.01, 0.001]);
    expect(parseSweep('a=0:pi:2').values).toEqual([0, Math.PI]);
  });

  it('gives at each point what the command gives alone', async () => {
    const { json } = await slabwise('condition --json --sweep let.r=0.1:0.2:2');
    expect(read('sweep.csv')).toMatch(/^let.r,mass,stiffness\n0.1,/);
    const alone = await slabwise('condition --json');
    expect(json).toMatchObject({
      sweep: 'let.r',
      points: [{}, { value: 0.2, result: alone.json }],
    });
  });

  it('measures the area that the hole leaves', async () => {
    const { json } = await slabwise('inspect --json --sweep let.r=0.1:0.3:3');
    expect(json.points.map(({ result }) => result.volume)).toEqual(
      [0.1, 0.2, 0.3].map((r) => expect.closeTo(1 - Math.PI * r * r, 8)),
    );
  });

  it('rounds only where a key takes whole numbers', async () => {
    expect(values(await slabwise('run --json --sweep time.slabs=1:3:6'))).toEqual([1, 2, 3]);
    expect(values(await slabwise('inspect --json --sweep let.n=4:7:3'))).toEqual([4, 6, 7]);
    expect(values(await slabwise('run --json --sweep equation.reaction=0:1:3'))).toEqual([
      0, 0.5, 1,
    ]);
  });

  it('goes on after a point that fails', async () => {
    const { status, out, err } = await slabwise('converge --levels 2 --sweep let.r=0.6:0.1:2');
    expect([status, err]).toEqual([1, expect.stringContaining('1 of 2 points failed')]);
    expect(out).toMatch(/rates.dg\n +0.6 +failed\n +0.1 +\d/);
    const { points } = JSON.parse(read('sweep.json'));
    expect(points).toMatchObject([{ error: expect.any(String) }, { result: { levels: [{}, {}] } }]);
  });

  it('stops at Ctrl-C with the points so far', async () => {
    const ended = await slabwise('condition --json --sweep let.r=0.1:0.2:9', 'point 2');
    expect([ended.status, values(ended).length]).toEqual([130, 2]);
  });

  it.each([
    ['let.r=0:1', 'not of the form'],
    ['let.r=0:x:3', '"x" is not a number'],
    ['let.r=0:1:1e9', 'from 1 to 1000'],
    ['let.r=0:1:3:log', 'must be positive'],
    ['let.rr=0:1:3', 'Did you mean "r"'],
    ['equation.difusion=1:2:3', 'Did you mean "diffusion"'],
    ['mesh.cells[2]=1:2:2', 'a list of 2'],
    ['time.end.x=1:2:2', 'a single value'],
    ['__proto__.x=1:2:2', 'unknown key'],
    ['let.r=0:1:2 --sweep let.n=1:2:2', 'Sweep one key'],
  ])('refuses %s before it writes', async (sweep, message) => {
    const { status, err } = await slabwise(`run --sweep ${sweep}`);
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
    expect(existsSync(join(folder, 'out'))).toBe(false);
  });
});
