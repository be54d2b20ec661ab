/** Per row of the matrix. */
const MOST_STEPS = 8;
/** Columns have entries of about 1. One with less than this left is a sum of the chosen ones. */
const LEAST_SQUARED_NORM = 1e-28;

/**
 * Positive multiples of at most `rows` columns that add up to the target within the tolerance, by
 * the active set method of Lawson and Hanson. Nothing if it finds none. Both arrays are overwritten.
 */
export function solveNonnegative(
  matrix: Float64Array,
  target: Float64Array,
  tolerance: number,
): { columns: number[]; weights: number[] } | undefined {
  const system = new Triangulation(matrix, target);
  const weights: number[] = [];
  for (let step = 0; step < MOST_STEPS * target.length; step++) {
    if (weights.length > 0 && system.residual() <= tolerance) {
      return { columns: system.chosen, weights };
    }
    const column = system.mostHelpful();
    if (column < 0) return undefined;
    system.choose(column);
    weights.push(0);
    // Move towards the least squares solution, and drop each column whose weight reaches zero.
    for (let blocking = 0; blocking >= 0;) {
      const solution = system.solve();
      let share = 1;
      blocking = -1;
      for (let k = 0; k < weights.length; k++) {
        const reach = solution[k] > 0 ? Infinity : weights[k] / (weights[k] - solution[k]) || 0;
        if (reach <= share) [share, blocking] = [reach, k];
      }
      for (let k = 0; k < weights.length; k++)
        weights[k] = (1 - share) * weights[k] + share * solution[k];
      if (blocking < 0) continue;
      weights.splice(blocking, 1);
      system.drop(blocking);
    }
  }
  return undefined;
}

/** Turns all columns, and the target, so that the chosen columns form an upper triangle. */
class Triangulation {
  readonly chosen: number[] = [];
  private readonly rows: number;
  private readonly scratch: Float64Array;

  constructor(
    private readonly matrix: Float64Array,
    private readonly target: Float64Array,
  ) {
    this.rows = target.length;
    this.scratch = new Float64Array(target.length);
  }

  residual(): number {
    let square = 0;
    for (let row = this.chosen.length; row < this.rows; row++) square += this.target[row] ** 2;
    return Math.sqrt(square);
  }

  /** The column that cuts the residual most with a positive weight, or -1. */
  mostHelpful(): number {
    const { matrix, target, rows } = this;
    const first = this.chosen.length;
    let best = -1;
    let most = 0;
    for (let at = 0; at < matrix.length; at += rows) {
      let slope = 0;
      let square = 0;
      for (let row = first; row < rows; row++) {
        slope += matrix[at + row] * target[row];
        square += matrix[at + row] * matrix[at + row];
      }
      if (slope <= 0 || square < LEAST_SQUARED_NORM || slope * slope <= most * square) continue;
      best = at / rows;
      most = (slope * slope) / square;
    }
    return best;
  }

  /** By a Householder reflection. */
  choose(column: number): void {
    const { matrix, rows, scratch: mirror } = this;
    const first = this.chosen.length;
    const at = column * rows;
    let square = 0;
    for (let row = first; row < rows; row++) square += (mirror[row] = matrix[at + row]) ** 2;
    const pivot = (mirror[first] > 0 ? -1 : 1) * Math.sqrt(square);
    mirror[first] -= pivot;
    const scale = 1 / (pivot * mirror[first]);
    reflect(matrix, mirror, first, scale);
    reflect(this.target, mirror, first, scale);
    matrix.fill(0, at + first, at + rows)[at + first] = pivot;
    this.chosen.push(column);
  }

  /** By Givens rotations. */
  drop(position: number): void {
    const { matrix, rows, chosen } = this;
    chosen.splice(position, 1);
    for (let row = position; row < chosen.length; row++) {
      const at = chosen[row] * rows + row;
      const length = Math.sqrt(matrix[at] ** 2 + matrix[at + 1] ** 2);
      const cosine = matrix[at] / length;
      const sine = matrix[at + 1] / length;
      rotate(matrix, row, rows, cosine, sine);
      rotate(this.target, row, rows, cosine, sine);
      matrix[at + 1] = 0;
    }
  }

  /** The least squares weights of the chosen columns, until the next call. */
  solve(): Float64Array {
    const { matrix, rows, chosen, scratch: solution } = this;
    solution.set(this.target);
    for (let k = chosen.length - 1; k >= 0; k--) {
      const at = chosen[k] * rows;
      const weight = (solution[k] /= matrix[at + k]);
      for (let row = 0; row < k; row++) solution[row] -= weight * matrix[at + row];
    }
    return solution;
  }
}

function reflect(columns: Float64Array, mirror: Float64Array, first: number, scale: number): void {
  const rows = mirror.length;
  for (let at = 0; at < columns.length; at += rows) {
    let along = 0;
    for (let row = first; row < rows; row++) along += mirror[row] * columns[at + row];
    along *= scale;
    for (let row = first; row < rows; row++) columns[at + row] += along * mirror[row];
  }
}

function rotate(columns: Float64Array, row: number, rows: number, cos: number, sin: number): void {
  for (let at = row; at < columns.length; at += rows) {
    const upper = columns[at];
    columns[at] = cos * upper + sin * columns[at + 1];
    columns[at + 1] = cos * columns[at + 1] - sin * upper;
  }
}
