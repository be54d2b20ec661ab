import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plotSvg } from '../src/internal/index.js';
import { createScale } from '@slabwise/viewer/internal';

const magnitude = fc
  .tuple(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -100, max: 100 }))
  .map(([mantissa, exponent]) => mantissa * 10 ** exponent);
const cluster = fc
  .tuple(magnitude, fc.integer({ min: -17, max: 2 }))
  .map(([value, spread]) => [value, value * (1 + 10 ** spread)]);

describe('an axis', () => {
  it('holds its values, and has a few distinct ticks', () => {
    const lists = fc.oneof(fc.array(magnitude, { maxLength: 5 }), cluster);
    fc.assert(
      fc.property(lists, fc.boolean(), (values, logarithmic) => {
        const { ticks, share } = createScale(values, { logarithmic });
        for (const value of [...values, ...ticks.map((tick) => tick.value)])
          expect(Math.abs(share(value) - 0.5)).toBeLessThan(0.501);
        const labels = new Set(ticks.map(({ label, exponent }) => `${label} ${exponent}`));
        expect(labels.size).toBe(ticks.length);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        expect(ticks.length).toBeLessThanOrEqual(10);
      }),
    );
  });
});

describe('plotSvg', () => {
  const logarithmic = { logarithmic: true };
  const plot = (series, text = 'text') =>
    plotSvg({
      title: text,
      missing: text,
      panels: [{ title: text, x: { ...logarithmic, label: text }, y: logarithmic, series }],
    });

  it('keeps text as text', () => {
    const tags = (text) => plot([{ label: text, points: [[1, null]] }], text).match(/<\/?\w+/g);
    const hostile = '</text><script>"&\u0000\ud800';
    expect(tags(hostile)).toEqual(tags('x'.repeat(hostile.length)));
    expect(plot([], hostile)).not.toMatch(/&(?!#\d+;)|[^\P{Cc}\n]|\p{Cs}/u);
  });

  it('draws a guide parallel to data of that slope', () => {
    const svg = plot([{ points: [0.5, 0.25].map((h) => [h, 3 * h ** 2]), slope: 2 }]);
    const [guide, line] = [...svg.matchAll(/d="M(\S+) (\S+)L(\S+) (\S+)"[^>]*#0072b2/g)].map(
      ([, x0, y0, x1, y1]) => (Number(y1) - Number(y0)) / (Number(x1) - Number(x0)),
    );
    expect(line).toBeLessThan(-0.1);
    expect(guide).toBeCloseTo(line, 2);
  });

  it('breaks the line at values that it cannot draw', () => {
    const svg = plot([{ points: [1, null, 2, 0, NaN, 3].map((y, x) => [x + 1, y]) }]);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(svg).toMatch(/d="(M[\d.]+ [\d.]+){3}" fill="none"/);
    expect(svg.match(/m-3-3l6 6/g)).toHaveLength(3);
  });
});
