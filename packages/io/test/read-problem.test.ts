import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isSlabwiseError } from '@slabwise/core';
import { readProblem } from '@slabwise/io';

const TEXT = `title: Température – 5 €
mesh: { min: [0, 0], max: [2, 1] }
boundary:
  - on: all
    dirichlet: "max(x, y)"
`;
const VALUE = {
  title: 'Température – 5 €',
  mesh: { min: [0, 0], max: [2, 1] },
  boundary: [{ on: 'all', dirichlet: 'max(x, y)' }],
};
const utf16 = (text) => Buffer.from(text, 'utf16le');

function refusal(source, settings = []) {
  try {
    readProblem(source, settings);
  } catch (error) {
    return error;
  }
  throw new Error('it was accepted');
}

describe('however a file was saved', () => {
  it.each(
    Object.entries({
      'UTF-8': Buffer.from(TEXT),
      'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
      'UTF-16 LE': utf16(TEXT),
      'UTF-16 LE with a mark': utf16(`\ufeff${TEXT}`),
      'UTF-16 BE': utf16(TEXT).swap16(),
      'UTF-16 BE with a mark': utf16(`\ufeff${TEXT}`).swap16(),
      'Windows-1252': Buffer.from(TEXT.replace('–', '\x96').replace('€', '\x80'), 'latin1'),
      CRLF: TEXT.replaceAll('\n', '\r\n'),
      CR: TEXT.replaceAll('\n', '\r'),
      'no-break spaces': TEXT.replaceAll(' ', '\u00a0'),
      'tabs after colons': TEXT.replaceAll(': ', ':\t'),
      'smart quotes': TEXT.replace('"', '“').replace('"', '”'),
      'a dash for a list item': TEXT.replace('- on', '– on'),
    }),
  )('%s gives the same value and lines', (_, source) => {
    const document = readProblem(source);
    expect(document.value).toEqual(VALUE);
    expect(document.locate(['boundary', 0, 'dirichlet'])).toBe(5);
  });

  it('says which line it had to guess, and keeps the lines that are UTF-8', () => {
    const mixed = Buffer.concat([Buffer.from('a: 2π\n'), Buffer.from('b: é', 'latin1')]);
    expect(readProblem(mixed)).toMatchObject({
      value: { a: '2π', b: 'é' },
      warnings: [expect.stringMatching(/^line 2 .*1252/)],
    });
    expect(readProblem(Buffer.from(TEXT)).warnings).toEqual([]);
  });

  it('reads any JSON as JSON.parse does', () => {
    const key = fc.stringMatching(/^[a-z ?:0-9]{0,5}$/);
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.string(),
        fc.double({ noNaN: true, noDefaultInfinity: true }),
        fc.array(tie('value')),
        fc.dictionary(key, tie('value')),
      ),
    }));
    fc.assert(
      fc.property(fc.dictionary(key, value), fc.constantFrom('', '\t', '  '), (data, indent) => {
        const json = JSON.stringify(data, null, indent);
        expect(readProblem(json).value).toEqual(JSON.parse(json));
      }),
    );
  });

  it('keeps smart quotes that are within text', () => {
    expect(readProblem('a: "b: “c”, d"\ne: the “f” g').value).toEqual({
      a: 'b: “c”, d',
      e: 'the “f” g',
    });
  });

  it('follows aliases and merge keys', () => {
    const { value } = readProblem('a: &a { x: 1, y: 2 }\nb: { <<: *a, y: 3 }\nc: *a', ['c.x=5']);
    expect(value).toEqual({ a: { x: 1, y: 2 }, b: { x: 1, y: 3 }, c: { x: 5, y: 2 } });
  });
});

describe('a bad file', () => {
  it.each(
    [
      ['b: [atan2(y, x) + 1, 0]', /quotes: "atan2\(y, x\) \+ 1"/],
      ['b: { f: max(x, y), g: 1 }', /quotes: "max\(x, y\)"/],
      ['b: x > 0 ? 1 : 0', /conditional.*quotes/],
      ['b: [x > 0 ? 1 : 0, 0]', /conditional.*quotes/],
      ['b: { c: x > 0 ? 1 : 0 }', /conditional.*quotes/],
      ['b: !(x > 0)', /leading "!"/],
      ['b: ! x', /leading "!"/],
      ['b: - x', /leading "-"/],
      ['b: { radius: 0,5 }', /with a point/],
      ['b: { radius:1 }', /space after the colon/],
      ['b: &b [*b]', /alias/],
      ['a: 2', /twice, first on line 1/],
      ['\tb: 1', /tab/],
      ['---\nb: 1', /second document/],
      ['b: [1, 2', /not valid YAML/],
      [`b: ${'['.repeat(1e5)}`, /nest deeper/],
    ].map(([line, message]) => [String(line).slice(0, 30), line, message]),
  )('%s names the line and the cure', (_, line, message) => {
    expect(refusal(`a: 1\n${line}\n`)).toMatchObject({
      kind: 'input',
      origin: 2,
      message: expect.stringMatching(message),
    });
  });

  it('is refused when empty, binary, huge or inflated by aliases', () => {
    const aliases = Array.from(
      { length: 12 },
      (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`,
    );
    expect(refusal('# nothing').message).toMatch(/empty/);
    expect(refusal(Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0, 0xff)).message).toMatch(/not text/);
    expect(refusal(`a: ${'x'.repeat(2 ** 20)}`).message).toMatch(/limit of 1 MiB/);
    expect(refusal(`a0: &a0 1\n${aliases.join('\n')}`).message).toMatch(/aliases.*limit/);
    expect(refusal(`${'- '.repeat(1e5)}x`).message).toMatch(/nest deeper/);
  });

  it('never fails with anything but an input error', () => {
    const edit = fc.tuple(fc.nat(TEXT.length), fc.constantFrom(...'[]{}:,?-&*!|>"\'#%\n\t ('));
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1 }), (edits) => {
        const text = edits.reduce(
          (all, [at, sign]) => all.slice(0, at) + sign + all.slice(at + 1),
          TEXT,
        );
        try {
          return typeof readProblem(text).value === 'object';
        } catch (error) {
          return isSlabwiseError(error);
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('settings', () => {
  it('replace, create, append and remove', () => {
    const settings = [
      'mesh.max=[3, 3]',
      'mesh.min[1]=-1',
      'a.b.c=x=1',
      'boundary.1.on=rim',
      'title=null',
      'no.such=null',
    ];
    const document = readProblem(TEXT, settings);
    expect(document.value).toEqual({
      mesh: { min: [0, -1], max: [3, 3] },
      boundary: [VALUE.boundary[0], { on: 'rim' }],
      a: { b: { c: 'x=1' } },
    });
    const paths = [
      ['mesh', 'max', 0],
      ['a', 'missing'],
      ['mesh', 'min', 0],
      ['mesh', 'missing'],
      ['missing'],
    ];
    expect(paths.map(document.locate)).toEqual(['setting', 'setting', 2, 2, undefined]);
  });

  it('treat __proto__ as any other key', () => {
    expect(Object.keys(readProblem(TEXT, ['__proto__.polluted=1']).value)).toContain('__proto__');
    expect({}).not.toHaveProperty('polluted');
  });

  it.each(['mesh', '=1', 'a..b=1', 'a=', 'mesh.min.7=1', 'mesh.min.x=1', 'title.x=1', 'a=[1'])(
    'refuse %s',
    (setting) => {
      expect(refusal(TEXT, [setting])).toMatchObject({ kind: 'input', origin: 'setting' });
    },
  );
});
