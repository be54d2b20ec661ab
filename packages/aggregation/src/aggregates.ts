import { computationError, formatPoint, type ActiveMesh, type Links } from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';

/** Every piece belongs to one aggregate: a well-posed root, and pieces that links join to it. */
export interface Aggregates {
  /** A root is its own. */
  readonly pieceToRoot: Int32Array;
  /** The centre of each piece's cell (x0, y0, x1, ...), but 0 for a root with only roots around it. */
  readonly centres: Float64Array;
  /** The most links between a piece and its root. */
  readonly longest: number;
}

/** Distances within this ratio tie, so that round-off does not choose between roots. */
const TIE = 1e-9;

/** Orders candidate roots: by squared distance, then by number. */
export function isNearer(
  distance: number,
  root: number,
  bestDistance: number,
  bestRoot: number,
): boolean {
  if (bestRoot < 0 || distance < bestDistance * (1 - TIE)) return true;
  return distance <= bestDistance * (1 + TIE) && root < bestRoot;
}

export function squaredDistance(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  dimension: number,
): number {
  const x = a[i * dimension] - b[j * dimension];
  const y = a[i * dimension + 1] - b[j * dimension + 1];
  const z = dimension === 3 ? a[3 * i + 2] - b[3 * j + 2] : 0;
  return x * x + y * y + z * z;
}

/**
 * Roots are the pieces that always fill at least `threshold` of their cell. In each sweep, a piece
 * that is linked to aggregated ones takes the nearest of their roots.
 */
export function aggregate(active: ActiveMesh, threshold = 1): Aggregates {
  const pieceToRoot = ownRoots(active.pieceToFraction, threshold);
  const growth = new Growth(active, pieceToRoot);
  let longest = 0;
  while (growth.sweep()) longest++;

  const orphan = pieceToRoot.indexOf(-1);
  if (orphan >= 0) throw noRoot(active, orphan);
  return { pieceToRoot, centres: growth.centres, longest };
}

function ownRoots(pieceToFraction: Float64Array, threshold: number): Int32Array {
  const pieceToRoot = new Int32Array(pieceToFraction.length);
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    pieceToRoot[piece] = pieceToFraction[piece] >= threshold ? piece : -1;
  }
  return pieceToRoot;
}

/** The links that have an end without a root. */
function openLinks({ count, piece, neighbour }: Links, pieceToRoot: Int32Array): number[] {
  const open: number[] = [];
  for (let link = 0; link < count; link++) {
    if ((pieceToRoot[piece[link]] | pieceToRoot[neighbour[link]]) < 0) open.push(link);
  }
  return open;
}

/** Spreads roots along links, one layer of pieces at a time. */
class Growth {
  readonly centres: Float64Array;
  /** The links that may still have an end without a root. */
  private open: number[];
  /** One more than the nearest root on offer, or 0 for none. */
  private readonly pieceToOffer: Int32Array;
  private offered: number[] = [];

  constructor(
    private readonly active: ActiveMesh,
    private readonly pieceToRoot: Int32Array,
  ) {
    this.pieceToOffer = new Int32Array(active.pieceCount);
    this.open = openLinks(active.links, pieceToRoot);
    this.centres = centresAround(active, this.open);
  }

  /** False if no piece got a root. */
  sweep(): boolean {
    this.offered = [];
    this.open = this.makeOffers();
    for (const taker of this.offered) this.pieceToRoot[taker] = this.pieceToOffer[taker] - 1;
    return this.offered.length > 0;
  }

  /** Gives the links that have no root at either end. */
  private makeOffers(): number[] {
    const { open, pieceToRoot } = this;
    const { piece, neighbour } = this.active.links;
    const waiting: number[] = [];
    for (let index = 0; index < open.length; index++) {
      const link = open[index];
      const near = pieceToRoot[piece[link]];
      const far = pieceToRoot[neighbour[link]];
      if (near < 0 && far < 0) waiting.push(link);
      else if (near < 0 || far < 0) {
        this.offer(near < 0 ? piece[link] : neighbour[link], Math.max(near, far));
      }
    }
    return waiting;
  }

  private offer(piece: number, root: number): void {
    const { centres, pieceToOffer } = this;
    const { dimension } = this.active.mesh;
    const best = pieceToOffer[piece] - 1;
    if (best < 0) this.offered.push(piece);
    else {
      const distance = squaredDistance(centres, piece, centres, root, dimension);
      const bestDistance = squaredDistance(centres, piece, centres, best, dimension);
      if (!isNearer(distance, root, bestDistance, best)) return;
    }
    pieceToOffer[piece] = root + 1;
  }
}

/** Those of the pieces at the ends of some links. */
function centresAround(active: ActiveMesh, links: readonly number[]): Float64Array {
  const { mesh, pieceCount, pieceToCell } = active;
  const { dimension } = mesh;
  const centres = new Float64Array(pieceCount * dimension);
  const known = new Uint8Array(pieceCount);
  const centre = new Float64Array(dimension);
  for (let end = 0; end < 2 * links.length; end++) {
    const piece = (end & 1 ? active.links.neighbour : active.links.piece)[links[end >> 1]];
    if (known[piece]) continue;
    known[piece] = 1;
    cellCentre(mesh, pieceToCell[piece], centre);
    for (let axis = 0; axis < dimension; axis++) centres[piece * dimension + axis] = centre[axis];
  }
  return centres;
}

function noRoot({ mesh, pieceToCell }: ActiveMesh, piece: number): Error {
  const point = new Float64Array(mesh.dimension);
  cellCentre(mesh, pieceToCell[piece], point);
  return computationError(
    `the part of the domain near ${formatPoint(point)} holds no whole cell to aggregate to. ` +
      'Use more cells, more slabs if it moves fast, or a lower stabilisation.threshold.',
    { code: 'no-root', point: [...point] },
  );
}
