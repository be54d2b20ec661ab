import fc from 'fast-check';
import type { Setting } from './meshes.js';
import { affineText, AXES, decimals, listOf, sumText } from './numbers.js';

export interface PolynomialOptions extends Setting {
  /** p: the polynomials lie in Q_p for cubes, and in P_p for simplices. */
  readonly degree: number;
  /** The default is 0. */
  readonly timeDegree?: number;
}

/** The powers of x, y and z in a monomial of the mesh's space. */
export function monomials({
  dimension,
  cellShape,
  degree,
}: PolynomialOptions): fc.Arbitrary<number[]> {
  return listOf(dimension, fc.nat(degree)).map((powers) => {
    let left = cellShape === 'cube' ? Infinity : degree;
    return powers.map((power) => {
      const taken = Math.min(power, left);
      left -= taken;
      return taken;
    });
  });
}

export function monomialText(powers: readonly number[], timePower = 0): string {
  return [...powers.map((power, axis) => [AXES[axis], power] as const), ['t', timePower] as const]
    .filter(([, power]) => power > 0)
    .map(([name, power]) => (power === 1 ? name : `${name}^${power}`))
    .join('*');
}

/** Formulas with up to four terms, each at most 1 on the unit cube. One has the full degrees. */
export function polynomials(options: PolynomialOptions): fc.Arbitrary<string> {
  const { dimension, degree, timeDegree = 0 } = options;
  const leading = fc.nat(dimension - 1).map((chosen) => {
    const powers = AXES.map((_, axis) => (axis === chosen ? degree : 0));
    return [1, monomialText(powers, timeDegree)] as const;
  });
  const term = fc
    .tuple(decimals(-0.9, 0.9, 1), monomials(options), fc.nat(timeDegree))
    .map(([factor, powers, timePower]) => [factor, monomialText(powers, timePower)] as const);
  return fc
    .tuple(leading, fc.uniqueArray(term, { maxLength: 3, selector: ([, text]) => text }))
    .map(([first, others]) => sumText([first, ...others.filter(([, text]) => text !== first[1])]));
}

/** Smooth formulas of size 1 that no polynomial matches. */
export function waves({ dimension }: Setting): fc.Arbitrary<string> {
  return fc
    .tuple(decimals(0, 3, 1), listOf(dimension, decimals(1, 2.5, 1)))
    .map(([phase, slopes]) => `sin(${affineText(phase, slopes)})`);
}
