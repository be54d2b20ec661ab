// Sine, cosine and the exponential of two numbers at once, with no branch: a reduction to a small argument
// (Cody and Waite), and its Taylor series. The results are within 1e-15 of `Math`'s, relatively.
import { integer, pair, type Code } from './encoding.js';
import type { Writer } from './writer.js';

/** Adding this rounds to a whole number, which then stands in the lowest bits. */
const ROUNDER = 6755399441055744;
/** Their sum is pi / 2. The first two have 33 bits, so multiples up to 2^20 are exact. */
const HALF_PI_PARTS = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
const LOG_2_PARTS = [0.6931471803691238, 1.9082149292705877e-10];
const LARGEST_ANGLE = 1e6;
/** Beyond this on either side, the exponential is 0 or infinite. */
const LARGEST_EXPONENT = 750;
const [EXPONENT_BIAS, MANTISSA_BITS, SIGN_BIT] = [1023, 52, 63];

/** Both share their work. A huge angle is a fault. */
export function sineAndCosine(writer: Writer, angle: Code): Record<'sin' | 'cos', Code> {
  writer.addFault(pair('gt', pair('abs', angle), writer.constant(LARGEST_ANGLE)));
  const { turns, rest } = reduce(writer, angle, HALF_PI_PARTS);
  const square = writer.keep(pair('mul', rest, rest));
  const series = (first: number): Code => {
    const terms = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => -((-1) ** k) / factorial(first + 2 * k));
    return pair('mul', square, polynomial(writer, square, terms));
  };
  const sine = writer.keep(pair('add', rest, pair('mul', rest, series(3))));
  const cosine = writer.keep(pair('add', writer.constant(1), series(2)));
  const inQuadrant = (quadrant: Code): Code => {
    const isOdd = pair('negateBits', pair('shiftRight', bitAsSign(quadrant), integer(SIGN_BIT)));
    const sign = bitAsSign(pair('shiftRight', quadrant, integer(1)));
    return pair('xor', pair('bitselect', cosine, sine, isOdd), sign);
  };
  return { sin: inQuadrant(turns), cos: inQuadrant(pair('add', turns, writer.constant(1))) };
}

export function exponential(writer: Writer, exponent: Code): Code {
  const constant = (value: number): Code => writer.constant(value);
  // These two let a NaN in their first operand through.
  const capped = pair('pmin', exponent, constant(LARGEST_EXPONENT));
  const bounded = writer.keep(pair('pmax', capped, constant(-LARGEST_EXPONENT)));
  const { steps, rest } = reduce(writer, bounded, LOG_2_PARTS);
  const terms = Array.from({ length: 13 }, (_, k) => 1 / factorial(k + 1));
  const near = pair('add', constant(1), pair('mul', rest, polynomial(writer, rest, terms)));
  const powerOfTwo = (power: Code): Code =>
    pair(
      'shiftLeft',
      pair('add', power, constant(ROUNDER + EXPONENT_BIAS)),
      integer(MANTISSA_BITS),
    );
  // In two halves, each factor is a normal number.
  const half = writer.keep(pair('floor', pair('mul', steps, constant(0.5))));
  return pair('mul', pair('mul', near, powerOfTwo(half)), powerOfTwo(pair('sub', steps, half)));
}

/** The value is `steps` times the sum of the parts, plus the `rest`. `turns` has the steps in its lowest bits. */
function reduce(
  writer: Writer,
  value: Code,
  parts: readonly number[],
): Record<'turns' | 'steps' | 'rest', Code> {
  const scaled = pair('mul', value, writer.constant(1 / (parts[0] + parts[1])));
  const turns = writer.keep(pair('add', scaled, writer.constant(ROUNDER)));
  const steps = writer.keep(pair('sub', turns, writer.constant(ROUNDER)));
  const rest = parts.reduce<Code>(
    (left, part) => pair('sub', left, pair('mul', steps, writer.constant(part))),
    value,
  );
  return { turns, steps, rest: writer.keep(rest) };
}

/** Estrin's scheme, whose steps wait for one another less than Horner's. The constant term comes first. */
function polynomial(writer: Writer, argument: Code, coefficients: readonly number[]): Code {
  let terms = coefficients.map((coefficient) => writer.constant(coefficient));
  for (let power = argument; ; power = writer.keep(pair('mul', power, power))) {
    const joined: Code[] = [];
    for (let k = 0; k < terms.length; k += 2)
      joined.push(
        terms[k + 1] ? pair('add', terms[k], pair('mul', power, terms[k + 1])) : terms[k],
      );
    if (joined.length === 1) return joined[0];
    terms = joined;
  }
}

function bitAsSign(bits: Code): Code {
  return pair('shiftLeft', bits, integer(SIGN_BIT));
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}
