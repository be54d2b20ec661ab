import { cssColour, VALUE_COLOURS } from '../drawing/colours.js';
import type { Range } from '../recording.js';
import { html, shortNumber } from './dom.js';

const SHARES = [0, 0.25, 0.5, 0.75, 1];
/** Labels resolve this many digits of the range. */
const DIGITS = 3;

export function drawColourBar(label: string, range: Range): HTMLElement[] {
  const ramp = html('div', { class: 'sw-ramp' });
  ramp.style.background = `linear-gradient(to right, ${VALUE_COLOURS.map(cssColour).join()})`;
  const labels = SHARES.map((share) =>
    html('span', {}, withinRange(range[0] + share * (range[1] - range[0]), range, DIGITS)),
  );
  return [
    html('b', {}, label),
    html('div', {}, ramp, html('div', { class: 'sw-ticks' }, ...labels)),
  ];
}

/** A value, to so many digits of a range's width. */
export function withinRange(value: number, [least, most]: Range, digits: number): string {
  const unit = 10 ** (Math.ceil(Math.log10(most - least || 1)) - digits);
  return shortNumber(Math.round(value / unit) * unit, 15);
}
