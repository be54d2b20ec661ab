import { CellStatus, type Cut, type Mesh } from '@slabwise/core';

/** Covers the domain with lattices of points, and divides those into the cells of a picture. */
export class Lattices {
  readonly points: number[] = [];
  readonly cells: number[] = [];

  private readonly mesh: Mesh;
  private readonly corners: Float64Array;
  private readonly whole: Pattern;
  private readonly cut: Pattern;
  /** For each point of a whole cell's lattice, the weight of each corner. */
  private readonly weights: Float64Array;

  /** The numbers are how often the sides of a lattice are divided. */
  constructor(mesh: Mesh, wholeDivisions: number, cutDivisions: number) {
    this.mesh = mesh;
    this.whole = patternOf(mesh.dimension, wholeDivisions);
    this.cut = patternOf(mesh.dimension, cutDivisions);
    this.weights = cornerWeights(mesh, wholeDivisions);
    const cornerCount = mesh.cellShape === 'cube' ? 2 ** mesh.dimension : mesh.dimension + 1;
    this.corners = new Float64Array(cornerCount * mesh.dimension);
  }

  /** Adds a part of a cell, and gives the points of each of its lattices. */
  add(cut: Cut, cell: number, part: number): Float64Array[] {
    const { dimension } = this.mesh;
    const isWhole = cut.status[cell] === CellStatus.interior;
    const { divisions, outerCorners, cells } = isWhole ? this.whole : this.cut;
    const lattices = isWhole ? [this.wholeLattice(cell)] : cut.patches(cell, part, divisions);
    for (const lattice of lattices) {
      const first = this.points.length / dimension;
      const mirror = orientation(lattice, outerCorners, dimension) < 0 ? 1 : 0;
      for (let k = 0; k < cells.length; k++) this.cells.push(first + cells[k ^ mirror]);

      for (let k = 0; k < lattice.length; k++) this.points.push(lattice[k]);
    }
    return lattices;
  }

  private wholeLattice(cell: number): Float64Array {
    const { corners, weights } = this;
    const { dimension } = this.mesh;
    const cornerCount = corners.length / dimension;
    const lattice = new Float64Array((weights.length / cornerCount) * dimension);
    this.mesh.corners(cell, corners);
    for (let at = 0, row = 0; at < lattice.length; at += dimension, row += cornerCount)
      for (let corner = 0; corner < cornerCount; corner++)
        for (let axis = 0; axis < dimension; axis++)
          lattice[at + axis] += weights[row + corner] * corners[corner * dimension + axis];
    return lattice;
  }
}

/** Which points of a lattice are its own corners, and which those of each of its cells. */
interface Pattern {
  readonly divisions: number;
  readonly outerCorners: readonly number[];
  readonly cells: Int32Array;
}

/** The `dimension` digits of an index, the lowest first. */
function digitsOf(index: number, base: number, dimension: number): number[] {
  return Array.from({ length: dimension }, (_, axis) => Math.floor(index / base ** axis) % base);
}

function patternOf(dimension: number, divisions: number): Pattern {
  const offsets = (base: number): number[] =>
    Array.from({ length: base ** dimension }, (_, index) =>
      digitsOf(index, base, dimension).reduceRight((sum, digit) => sum * (divisions + 1) + digit),
    );
  const corners = offsets(2);
  const cells = offsets(divisions).flatMap((first) => corners.map((corner) => first + corner));
  const outerCorners = corners.map((corner) => corner * divisions);
  return { divisions, outerCorners, cells: Int32Array.from(cells) };
}

/** A simplex is a cube whose far side along each axis has collapsed to a vertex. */
function cornerWeights({ dimension, cellShape }: Mesh, divisions: number): Float64Array {
  const rows = Array.from({ length: (divisions + 1) ** dimension }, (_, point) =>
    digitsOf(point, divisions + 1, dimension).reduce(
      (weights, digit) => {
        const share = digit / divisions;
        const far = cellShape === 'cube' ? weights.map((weight) => weight * share) : [share];
        return [...weights.map((weight) => weight * (1 - share)), ...far];
      },
      [1],
    ),
  );
  return Float64Array.from(rows.flat());
}

/** The determinant of the lattice's mean edges, which is safe where some of them collapse. */
function orientation(lattice: Float64Array, corners: readonly number[], dimension: number): number {
  const edges = [0, 0, 0, 0, 0, 0, 0, 0, dimension === 2 ? 1 : 0];
  for (let corner = 0; corner < corners.length; corner++)
    for (let axis = 0; axis < dimension; axis++)
      for (let k = 0; k < dimension; k++)
        edges[3 * axis + k] +=
          (corner & (1 << axis) ? 1 : -1) * lattice[corners[corner] * dimension + k];
  return (
    edges[0] * (edges[4] * edges[8] - edges[5] * edges[7]) -
    edges[1] * (edges[3] * edges[8] - edges[5] * edges[6]) +
    edges[2] * (edges[3] * edges[7] - edges[4] * edges[6])
  );
}
