import { computationError, formatPoint, type ActiveMesh } from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';

/** Every piece belongs to one aggregate: a well-posed root, and pieces that links join to it. */
export interface Aggregates {
  /** A root is its own. */
  readonly pieceToRoot: Int32Array;
  /** The centre of each piece's cell (x0, y0, x1, ...). */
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
  let square = 0;
  for (let axis = 0; axis < dimension; axis++)
    square += (a[i * dimension + axis] - b[j * dimension + axis]) ** 2;
  return square;
}

/**
 * Roots are the pieces that always fill at least `threshold` of their cell. In each sweep, a piece
 * that is linked to aggregated ones takes the nearest of their roots.
 */
export function aggregate(active: ActiveMesh, threshold = 1): Aggregates {
  const { dimension } = active.mesh;
  const centres = pieceCentres(active);
  const pieceToRoot = ownRoots(active.pieceToFraction, threshold);
  const growth = new Growth(active, centres, pieceToRoot);
  let longest = 0;
  while (growth.sweep()) longest++;

  const orphan = pieceToRoot.indexOf(-1);
  if (orphan >= 0) throw noRoot(centres.subarray(orphan * dimension, (orphan + 1) * dimension));
  return { pieceToRoot, centres, longest };
}

function ownRoots(pieceToFraction: Float64Array, threshold: number): Int32Array {
  const pieceToRoot = new Int32Array(pieceToFraction.length);
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    pieceToRoot[piece] = pieceToFraction[piece] >= threshold ? piece : -1;
  }
  return pieceToRoot;
}

/** Spreads roots along links, one layer of pieces at a time. */
class Growth {
  /** The first `openCount` are the links that may still have an end without a root. */
  private readonly open: Int32Array;
  private openCount = 0;
  private readonly pieceToOffer: Int32Array;
  private readonly pieceToDistance: Float64Array;
  private readonly offered: number[] = [];

  constructor(
    private readonly active: ActiveMesh,
    private readonly centres: Float64Array,
    private readonly pieceToRoot: Int32Array,
  ) {
    const { count, piece, neighbour } = active.links;
    this.pieceToOffer = new Int32Array(active.pieceCount).fill(-1);
    this.pieceToDistance = new Float64Array(active.pieceCount);
    this.open = new Int32Array(count);
    for (let link = 0; link < count; link++) {
      if (pieceToRoot[piece[link]] < 0 || pieceToRoot[neighbour[link]] < 0)
        this.open[this.openCount++] = link;
    }
  }

  /** False if no piece got a root. */
  sweep(): boolean {
    const { open, openCount, pieceToRoot, offered } = this;
    const { piece, neighbour } = this.active.links;
    this.openCount = offered.length = 0;
    for (let index = 0; index < openCount; index++) {
      const link = open[index];
      const near = pieceToRoot[piece[link]];
      const far = pieceToRoot[neighbour[link]];
      if (near < 0 && far < 0) open[this.openCount++] = link;
      else if (near < 0) this.offer(piece[link], far);
      else if (far < 0) this.offer(neighbour[link], near);
    }
    for (const taker of offered) pieceToRoot[taker] = this.pieceToOffer[taker];
    return offered.length > 0;
  }

  private offer(piece: number, root: number): void {
    const { centres, pieceToOffer, pieceToDistance } = this;
    const distance = squaredDistance(centres, piece, centres, root, this.active.mesh.dimension);
    if (pieceToOffer[piece] < 0) this.offered.push(piece);
    if (!isNearer(distance, root, pieceToDistance[piece], pieceToOffer[piece])) return;
    pieceToOffer[piece] = root;
    pieceToDistance[piece] = distance;
  }
}

function pieceCentres({ mesh, pieceCount, pieceToCell }: ActiveMesh): Float64Array {
  const centres = new Float64Array(pieceCount * mesh.dimension);
  const centre = new Float64Array(mesh.dimension);
  for (let piece = 0; piece < pieceCount; piece++) {
    cellCentre(mesh, pieceToCell[piece], centre);
    for (let axis = 0; axis < mesh.dimension; axis++)
      centres[piece * mesh.dimension + axis] = centre[axis];
  }
  return centres;
}

function noRoot(point: Float64Array): Error {
  return computationError(
    `the part of the domain near ${formatPoint(point)} holds no whole cell to aggregate to. ` +
      'Use more cells, more slabs if it moves fast, or a lower stabilisation.threshold.',
    { code: 'no-root', point: [...point] },
  );
}
