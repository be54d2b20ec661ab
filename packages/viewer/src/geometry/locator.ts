import type { Body } from '../packing/frame.js';
import type { Faces } from './faces.js';

/** A face below this share of its cell's largest has a normal that is mostly round-off. */
const LEAST_FACE_SHARE = 0.01;

/** Tells whether a point lies in a body. It takes each cell for the inside of its faces' mean planes. */
export class Locator {
  private readonly faces: Faces;
  /** The lower corner of each cell's bounding box, then the upper. */
  private readonly boxes: Int32Array;
  private readonly lower = [Infinity, Infinity, Infinity];
  private readonly binCounts: readonly number[];
  private readonly binSize: number;
  /** The cells that meet a bin are `members` from `starts[bin]` to `starts[bin + 1]`. */
  private readonly starts: Int32Array;
  private readonly members: Int32Array;
  private readonly ceilings: Float64Array;
  /** The next point is likely to lie in the same cell. */
  private lastFound = 0;

  constructor(body: Body, faces: Faces) {
    const boxes = boundingBoxes(body);
    const cellCount = boxes.length / 6;
    const upper = [0, 0, 0];
    for (let at = 0; at < boxes.length; at += 6) {
      for (let axis = 0; axis < 3; axis++) {
        this.lower[axis] = Math.min(this.lower[axis], boxes[at + axis]);
        upper[axis] = Math.max(upper[axis], boxes[at + 3 + axis]);
      }
    }
    const size = upper.map((most, axis) => Math.max(1, most - this.lower[axis] + 1));
    this.faces = faces;
    this.boxes = boxes;
    this.ceilings = ceilingsOf(faces);
    this.binSize = ((size[0] * size[1] * size[2]) / (cellCount + 1)) ** (1 / body.dimension);
    this.binCounts = size.map((length) => Math.ceil(length / this.binSize));

    const starts = new Int32Array(this.binCounts.reduce((a, b) => a * b) + 1);
    this.visitBins((bin) => starts[bin]++);
    for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
    const members = new Int32Array(starts[starts.length - 1]);
    this.visitBins((bin, cell) => (members[--starts[bin]] = cell));
    this.starts = starts;
    this.members = members;
  }

  /** Whether a cell of the face's phase holds the point. The face's own does not count, as it may be twisted. */
  holds(point: Float64Array, face: number): boolean {
    const own = Math.floor(face / this.faces.perCell);
    const phase = this.faces.keys[4 * face + 3];
    if (this.lastFound !== own && this.cellHolds(this.lastFound, point, phase)) return true;
    let bin = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const index = this.binOf(point[axis], axis);
      if (index < 0 || index >= this.binCounts[axis]) return false;
      bin = bin * this.binCounts[axis] + index;
    }
    for (let k = this.starts[bin]; k < this.starts[bin + 1]; k++) {
      if (this.members[k] === own || !this.cellHolds(this.members[k], point, phase)) continue;
      this.lastFound = this.members[k];
      return true;
    }
    return false;
  }

  private cellHolds(cell: number, point: Float64Array, phase: number): boolean {
    const { boxes } = this;
    for (let axis = 0; axis < 3; axis++)
      if (point[axis] < boxes[6 * cell + axis] || point[axis] > boxes[6 * cell + 3 + axis])
        return false;
    const { perCell, keys, normals } = this.faces;
    const first = cell * perCell;
    for (let face = first; face < first + perCell; face++) {
      const at = 3 * face;
      const height =
        point[0] * normals[at] + point[1] * normals[at + 1] + point[2] * normals[at + 2];
      if (height > this.ceilings[face]) return false;
    }
    return keys[4 * first + 3] === phase;
  }

  private binOf(coordinate: number, axis: number): number {
    return Math.floor((coordinate - this.lower[axis]) / this.binSize);
  }

  private visitBins(visit: (bin: number, cell: number) => void): void {
    const [columns, rows] = this.binCounts;
    const bins = new Int32Array(6);
    for (let cell = 0; cell < this.boxes.length / 6; cell++) {
      for (let k = 0; k < 6; k++) bins[k] = this.binOf(this.boxes[6 * cell + k], k % 3);
      for (let z = bins[2]; z <= bins[5]; z++)
        for (let y = bins[1]; y <= bins[4]; y++)
          for (let x = bins[0]; x <= bins[3]; x++) visit(x + columns * (y + rows * z), cell);
    }
  }
}

function boundingBoxes({ dimension, points, cells }: Body): Int32Array {
  const width = 2 ** dimension;
  const boxes = new Int32Array((6 * cells.length) / width);
  for (let cell = 0; cell < cells.length / width; cell++) {
    for (let axis = 0; axis < 3; axis++) {
      let least = points[3 * cells[cell * width] + axis];
      let most = least;
      for (let k = cell * width + 1; k < (cell + 1) * width; k++) {
        least = Math.min(least, points[3 * cells[k] + axis]);
        most = Math.max(most, points[3 * cells[k] + axis]);
      }
      boxes[6 * cell + axis] = least;
      boxes[6 * cell + 3 + axis] = most;
    }
  }
  return boxes;
}

/** The most that a point of a cell may have along the normal of each of its faces. */
function ceilingsOf({ perCell, cornerCount, keys, normals, areas }: Faces): Float64Array {
  const ceilings = new Float64Array(areas.length);
  for (let first = 0; first < areas.length; first += perCell) {
    let largest = 0;
    for (let face = first; face < first + perCell; face++) largest = Math.max(largest, areas[face]);
    for (let face = first; face < first + perCell; face++) {
      // Rounding may have moved the face by a quantum.
      let ceiling = areas[face] > LEAST_FACE_SHARE * largest ? areas[face] : Infinity;
      for (let axis = 0; axis < 3; axis++)
        ceiling += (keys[4 * face + axis] / cornerCount) * normals[3 * face + axis];
      ceilings[face] = largest > 0 ? ceiling : -Infinity;
    }
  }
  return ceilings;
}
