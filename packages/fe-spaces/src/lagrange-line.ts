/** The Lagrange polynomials of some distinct nodes in [0, 1]. */
export interface LagrangeLine {
  readonly size: number;
  /** Writes one derivative of each polynomial at x, from `out[offset]` on. */
  evaluate(x: number, derivative: number, out: Float64Array, offset?: number): void;
}

/** Powers are taken about the middle, where they are far better conditioned than about 0. */
const CENTRE = 0.5;

export function lagrangeLine(nodes: ArrayLike<number>): LagrangeLine {
  const size = nodes.length;
  let polynomials = Array.from({ length: size }, (_, index) => cardinalPolynomial(nodes, index));
  const derivativeToCoefficients: Float64Array[] = [];
  for (let derivative = 0; derivative < size; derivative++) {
    derivativeToCoefficients.push(Float64Array.from(polynomials.flat()));
    polynomials = polynomials.map((powers) => powers.slice(1).map((c, k) => (k + 1) * c));
  }
  return {
    size,
    evaluate(x: number, derivative: number, out: Float64Array, offset = 0): void {
      const length = size - derivative;
      const coefficients = derivativeToCoefficients[Math.min(derivative, size - 1)];
      const shifted = x - CENTRE;
      for (let i = 0; i < size; i++) {
        let value = 0;
        for (let k = length - 1; k >= 0; k--)
          value = value * shifted + coefficients[i * length + k];
        out[offset + i] = value;
      }
    },
  };
}

/** Coefficients, by ascending power of x - CENTRE. */
function cardinalPolynomial(nodes: ArrayLike<number>, index: number): number[] {
  let powers = [1];
  for (let other = 0; other < nodes.length; other++) {
    if (other === index) continue;
    const root = nodes[other] - CENTRE;
    const gap = nodes[index] - nodes[other];
    const previous = powers;
    powers = [...previous, 0].map((c, k) => ((k ? previous[k - 1] : 0) - root * c) / gap);
  }
  return powers;
}
