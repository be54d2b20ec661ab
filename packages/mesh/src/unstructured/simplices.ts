import { formatPoint, inputError, type CellForm, type SlabwiseError } from '@slabwise/core';

/** A cell is flat if its least height is below this share of its longest edge or its coordinates. */
const LEAST_RELATIVE_HEIGHT = 1e-11;
/** Products of three lengths must neither overflow nor vanish. */
const LENGTH_RANGE = 1e50;

/** Triangles or tetrahedra, each with its vertices in ascending order. */
export class Simplices {
  readonly count: number;
  /** The number of vertices, and of faces, of one cell. */
  readonly width: number;
  readonly cellToVertices: Int32Array;

  constructor(
    readonly dimension: number,
    readonly points: Float64Array,
    cells: ArrayLike<number>,
  ) {
    const width = (this.width = dimension + 1);
    this.count = cells.length / width;
    this.cellToVertices = Int32Array.from(cells);
    for (let at = 0; at < cells.length; at += width) {
      this.cellToVertices.subarray(at, at + width).sort();
    }
  }

  coordinate(cell: number, corner: number, axis: number): number {
    return this.points[this.cellToVertices[cell * this.width + corner] * this.dimension + axis];
  }

  /** The centre of a cell, or of the face opposite a corner. */
  centre(cell: number, without = -1): number[] {
    return Array.from({ length: this.dimension }, (_, axis) => {
      let sum = 0;
      for (let corner = 0; corner < this.width; corner++) {
        if (corner !== without) sum += this.coordinate(cell, corner, axis);
      }
      return sum / (without < 0 ? this.width : this.dimension);
    });
  }

  /** Refuses a cell that has no volume. */
  form(cell: number): CellForm {
    const { dimension } = this;
    const jacobian = new Float64Array(dimension * dimension);
    let reach = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const start = this.coordinate(cell, 0, axis);
      reach = Math.max(reach, Math.abs(start));
      for (let edge = 0; edge < dimension; edge++) {
        jacobian[axis * dimension + edge] = this.coordinate(cell, edge + 1, axis) - start;
      }
    }
    const [size, longest] = this.edgeRange(cell);
    if (longest > LENGTH_RANGE || (longest > 0 && longest < 1 / LENGTH_RANGE)) {
      throw this.fault(cell, -1, 'is not between 1e-50 and 1e50 long. Choose another unit.');
    }
    const inverse = adjugate(jacobian);
    let determinant = 0;
    for (let k = 0; k < dimension; k++) determinant += jacobian[k] * inverse[k * dimension];
    let steepest = 0;
    for (let k = 0; k < inverse.length; k++) {
      steepest = Math.max(steepest, Math.abs((inverse[k] /= determinant)));
    }
    if (!(steepest * LEAST_RELATIVE_HEIGHT * Math.max(longest, reach) < 1)) {
      throw this.fault(cell, -1, 'is degenerate: it is flat, up to round-off. Mesh it again.');
    }
    return { jacobian, inverse, size, volume: Math.abs(determinant) / (dimension === 2 ? 2 : 6) };
  }

  /** An error about a cell, or about one of its faces. */
  fault(cell: number, face: number, message: string): SlabwiseError {
    const point = this.centre(cell, face);
    const noun = face < 0 ? 'cell' : this.dimension === 2 ? 'edge' : 'face';
    return inputError(`the ${noun} at ${formatPoint(point)} ${message}`, { point });
  }

  private edgeRange(cell: number): [shortest: number, longest: number] {
    let [least, most] = [Infinity, 0];
    for (let to = 1; to < this.width; to++) {
      for (let from = 0; from < to; from++) {
        let square = 0;
        for (let axis = 0; axis < this.dimension; axis++) {
          square += (this.coordinate(cell, to, axis) - this.coordinate(cell, from, axis)) ** 2;
        }
        least = Math.min(least, square);
        most = Math.max(most, square);
      }
    }
    return [Math.sqrt(least), Math.sqrt(most)];
  }
}

function adjugate(matrix: Float64Array): Float64Array {
  if (matrix.length === 4) return Float64Array.of(matrix[3], -matrix[1], -matrix[2], matrix[0]);
  const result = new Float64Array(9);
  for (let row = 0; row < 3; row++) {
    const [next, last] = [3 * ((row + 1) % 3), 3 * ((row + 2) % 3)];
    for (let column = 0; column < 3; column++) {
      const [j, k] = [(column + 1) % 3, (column + 2) % 3];
      result[3 * column + row] =
        matrix[next + j] * matrix[last + k] - matrix[next + k] * matrix[last + j];
    }
  }
  return result;
}
