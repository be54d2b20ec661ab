import { product, transpose, type Matrix } from '../small-matrices.js';

/** A basis V in time with V^T C V = I, in which G = V^T D V has orthogonal columns. */
export interface TimeModes {
  readonly basis: Matrix;
  /** G */
  readonly rate: Matrix;
  /** The lengths of G's columns. */
  readonly frequencies: number[];
}

const MOST_SWEEPS = 30;

/** `value` is C, symmetric and positive definite, and `rate` is D. */
export function timeModes(rate: Matrix, value: Matrix): TimeModes {
  const vectors = orthonormalVectors(value);
  const images = product(product(vectors, transpose(rate)), transpose(vectors));
  // One-sided Jacobi: turn pairs of vectors until their images are orthogonal.
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    for (let i = 0; i < images.length; i++) {
      for (let j = 0; j < i; j++) {
        const [[a, b], [, c]] = product([images[i], images[j]], transpose([images[i], images[j]]));
        const angle = b === 0 ? 0 : Math.atan((2 * b) / (a - c)) / 2;
        const turn = [
          [Math.cos(angle), Math.sin(angle)],
          [-Math.sin(angle), Math.cos(angle)],
        ];
        for (const rows of [images, vectors])
          [rows[i], rows[j]] = product(turn, [rows[i], rows[j]]);
      }
    }
  }
  const basis = transpose(vectors);
  return {
    basis,
    rate: product(product(vectors, rate), basis),
    frequencies: images.map((image) => Math.hypot(...image)),
  };
}

/** Gram-Schmidt on the unit vectors. They are the rows of the result. */
function orthonormalVectors(metric: Matrix): Matrix {
  const inner = (a: number[], b: number[]): number =>
    product(product([a], metric), transpose([b]))[0][0];
  const vectors: Matrix = [];
  for (let k = 0; k < metric.length; k++) {
    let vector = metric.map((_, i): number => (i === k ? 1 : 0));
    for (const earlier of vectors) {
      const component = inner(vector, earlier);
      vector = vector.map((entry, i) => entry - component * earlier[i]);
    }
    const length = Math.sqrt(inner(vector, vector));
    vectors.push(vector.map((entry) => entry / length));
  }
  return vectors;
}
