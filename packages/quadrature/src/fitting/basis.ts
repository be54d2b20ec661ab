import type { Accuracy } from '../sweep/accuracy.js';
import { sumPowerSeries } from './kernels.js';
import type { Tetrahedra } from './tetrahedra.js';

export type Polynomial = NonNullable<Accuracy['polynomial']>;

/** Products of Legendre polynomials on a box. Each comes after those of lower degrees. */
export class LegendreBasis {
  readonly size: number;
  /** Three for each product. */
  private readonly degrees: number[] = [];
  /** For each product and axis: the product with one degree less there, or `size` for none. */
  private readonly parents: Int32Array;
  /** The integral of a monomial over a tetrahedron is this, times its volume and `series`. */
  private readonly factors: number[] = [];
  /** The coefficients of each Legendre polynomial of one variable, by rising power. */
  private readonly powers: number[][] = [[1], [0, 1]];
  private matrix = new Float64Array(0);

  constructor({ degrees, total }: Polynomial) {
    const highest = Math.min(total, Math.max(...degrees));
    const keyToProduct = new Map<string, number>();
    for (let z = 0; z <= highest; z++) {
      for (let y = 0; y <= highest; y++) {
        for (let x = 0; x <= Math.min(highest, total - y - z); x++) {
          keyToProduct.set([x, y, z].join(), keyToProduct.size);
          this.degrees.push(x, y, z);
          const orderings = factorial(x) * factorial(y) * factorial(z);
          this.factors.push((6 * orderings) / factorial(x + y + z + 3));
        }
      }
    }
    this.size = keyToProduct.size;
    this.parents = Int32Array.from(this.degrees, (degree, at) => {
      const own = this.degrees.slice(at - (at % 3), at - (at % 3) + 3);
      return keyToProduct.get(own.with(at % 3, degree - 1).join()) ?? this.size;
    });
    for (let n = 1; n < highest; n++) {
      const raised = [0, ...this.powers[n]];
      const before = this.powers[n - 1];
      this.powers.push(raised.map((c, k) => ((2 * n + 1) * c - n * (before[k] ?? 0)) / (n + 1)));
    }
  }

  /** One column for each point, on the body's bounding box. The next call overwrites it. */
  values(body: Tetrahedra, points: Float64Array): Float64Array {
    const { size, degrees } = this;
    const length = this.powers.length;
    const entries = (points.length / 3) * size;
    if (this.matrix.length !== entries) this.matrix = new Float64Array(entries);
    const { matrix } = this;
    const lines = new Float64Array(3 * length);
    for (let at = 0, to = 0; at < points.length; at += 3) {
      for (let axis = 0, first = 0; axis < 3; axis++, first += length) {
        const u = body.scaled(points[at + axis], axis);
        lines[first] = 1;
        lines[first + 1] = u;
        for (let n = 1, k = first + 1; n + 1 < length; n++, k++) {
          lines[k + 1] = ((2 * n + 1) * u * lines[k] - n * lines[k - 1]) / (n + 1);
        }
      }
      for (let k = 0; k < degrees.length; k += 3) {
        const across = lines[length + degrees[k + 1]] * lines[2 * length + degrees[k + 2]];
        matrix[to++] = lines[degrees[k]] * across;
      }
    }
    return matrix;
  }

  /**
   * The mean of each product over the body. The monomials' integrals over a tetrahedron are, up to
   * `factors`, the coefficients of the power series of 1 / (1 - v . t), multiplied over its vertices v.
   */
  means(body: Tetrahedra): Float64Array {
    const sums = sumPowerSeries(this.parents, body);
    for (let k = 0; k < sums.length; k++) sums[k] *= this.factors[k] / body.volume;
    return this.fromMonomials(sums);
  }

  private fromMonomials(values: Float64Array): Float64Array {
    for (let axis = 0; axis < 3; axis++) {
      for (let product = this.size - 1; product >= 0; product--) {
        const powers = this.powers[this.degrees[3 * product + axis]];
        let total = 0;
        for (let n = powers.length - 1, k = product; n >= 0; n--, k = this.parents[3 * k + axis]) {
          total += powers[n] * values[k];
        }
        values[product] = total;
      }
    }
    return values;
  }
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}
