import type { Region, Surface } from '@slabwise/core';
import { dot, FIRST_SPLIT_LABEL, type Plane, type Polytope } from '../polytopes/polytope.js';
import type { Work } from '../sweep/work.js';
import { inquire, isOpen, type Inquiry, type Sides } from './inquiry.js';
import { Vertices, type Hull, type Ring } from './hull.js';

/** A convex share of a cell that lies wholly in or out of the domain and of each named region. */
export interface Block {
  readonly hull: Hull;
  readonly inside: readonly boolean[];
  /** Its place in `blocks`. */
  readonly index: number;
}

export interface Fork {
  readonly surface: Surface;
  readonly halves: [below: Block | Fork, above: Block | Fork];
  /** How many blocks each half has. */
  readonly sizes: [number, number];
}

/** The corners of each face of a cube and of a tetrahedron, all the same way round. */
// prettier-ignore
const RINGS = {
  cube: [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]],
  simplex: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
};

/** A cell in 3D, divided by planes alone. */
export class Carving {
  readonly vertices: Vertices;
  readonly blocks: Block[] = [];
  /** Fork k gives its halves the labels `FIRST_SPLIT_LABEL + 2 k`, and one more. */
  readonly forks: Fork[] = [];
  /** The cell's faces and the forks, by their first label, that another plane lies on. */
  readonly covered = new Set<number>();
  readonly whole: Hull;
  private readonly sides: Sides = new Map();

  constructor(
    private readonly cell: Polytope,
    private readonly regions: readonly Region[],
    private readonly work: Work,
  ) {
    this.vertices = new Vertices(work.roundOff);
    for (const { point } of cell.vertices) this.vertices.add(point[0], point[1], point[2]);
    const rings = cell.facets.length === 6 ? RINGS.cube : RINGS.simplex;
    this.whole = rings.map((ring, label) => ({ label, ring }));
  }

  carve(hull: Hull = this.whole, stopped?: Inquiry): Block | Fork {
    const { sides, vertices, work } = this;
    const found = inquire(this.regions, sides, stopped);
    if (!isOpen(found)) return this.block(hull, found);
    let open = found;
    const decided: Surface[] = [];
    let node: Block | Fork | undefined;
    while (!node) {
      decided.push(open.surface);
      vertices.aim(open.surface.plane!);
      for (const face of hull) vertices.measure(face.ring);
      if (vertices.least < -work.tolerance && vertices.most > work.tolerance) {
        node = this.fork(hull, open);
        break;
      }
      sides.set(open.surface, vertices.least + vertices.most < 0);
      this.noteCover(hull);
      const next = inquire(this.regions, sides, open);
      if (isOpen(next)) open = next;
      else node = this.block(hull, next);
    }
    for (const surface of decided) sides.set(surface, undefined);
    return node;
  }

  /** The plane of a face, with the normal pointing out of its hull. */
  planeOf(label: number): Plane {
    if (label < FIRST_SPLIT_LABEL) return this.cell.facets[label];
    const plane = this.forkOf(label).surface.plane!;
    if (label % 2 === 0) return plane;
    const { normal, offset } = plane;
    return { normal: [-normal[0], -normal[1], -normal[2]], offset: -offset };
  }

  forkOf(label: number): Fork {
    return this.forks[(label - FIRST_SPLIT_LABEL) >> 1];
  }

  /** Divides a ring among the blocks under a node. */
  distribute(ring: Ring, node: Block | Fork, visit: (piece: Ring, block: Block) => void): void {
    if ('hull' in node) return visit(ring, node);
    const { vertices } = this;
    vertices.aim(node.surface.plane!);
    vertices.measure(ring);
    if (vertices.least >= -this.work.roundOff || vertices.most <= this.work.roundOff) {
      return this.distribute(ring, node.halves[+(vertices.least + vertices.most > 0)], visit);
    }
    vertices.splitRing(ring).forEach((piece, half) => {
      if (piece.length > 2) this.distribute(piece, node.halves[half], visit);
    });
  }

  /** Divides a ring on a face of the cell by which regions lie just beyond it. */
  lookBeyond(
    ring: Ring,
    face: number,
    visit: (piece: Ring, inside: readonly boolean[]) => void,
  ): void {
    const { sides, vertices } = this;
    const { tolerance } = this.work;
    const answer = inquire(this.regions, sides);
    if (!isOpen(answer)) return visit(ring, answer);
    const found = answer.surface;
    vertices.aim(found.plane!);
    vertices.measure(ring);
    let pieces: Ring[];
    if (vertices.least < -tolerance && vertices.most > tolerance) pieces = vertices.splitRing(ring);
    else {
      const below = vertices.liesOn(ring, tolerance)
        ? dot(found.plane!.normal, this.cell.facets[face].normal) < 0
        : vertices.least + vertices.most < 0;
      pieces = below ? [ring, []] : [[], ring];
    }
    pieces.forEach((piece, half) => {
      sides.set(found, half === 0);
      if (piece.length > 2) this.lookBeyond(piece, face, visit);
    });
    sides.set(found, undefined);
  }

  private noteCover(hull: Hull): void {
    const { vertices } = this;
    const { tolerance } = this.work;
    if (vertices.least > tolerance || vertices.most < -tolerance) return;
    for (const { label, ring } of hull) {
      if (vertices.liesOn(ring, tolerance)) this.covered.add(firstLabel(label));
    }
  }

  private block(hull: Hull, inside: readonly boolean[]): Block {
    const block = { hull, inside, index: this.blocks.length };
    this.blocks.push(block);
    return block;
  }

  private fork(hull: Hull, inquiry: Inquiry): Fork {
    const { surface } = inquiry;
    const hulls = this.vertices.splitHull(hull, FIRST_SPLIT_LABEL + 2 * this.forks.length);
    const fork = { surface, halves: [], sizes: [0, 0] } as unknown as Fork;
    this.forks.push(fork);
    for (let half = 0; half < 2; half++) {
      const before = this.blocks.length;
      this.sides.set(surface, half === 0);
      fork.halves[half] = this.carve(hulls[half], inquiry);
      fork.sizes[half] = this.blocks.length - before;
    }
    return fork;
  }
}

export function firstLabel(label: number): number {
  return label < FIRST_SPLIT_LABEL ? label : label & ~1;
}
