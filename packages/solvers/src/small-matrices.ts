/** A matrix in time, as a list of rows. */
export type Matrix = number[][];

export function transpose(matrix: Matrix): Matrix {
  return matrix[0].map((_, j) => matrix.map((row) => row[j]));
}

export function product(left: Matrix, right: Matrix): Matrix {
  return left.map((row) =>
    right[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * right[k][j], 0)),
  );
}
