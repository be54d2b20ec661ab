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
  const { pieceCount, pieceToFraction, links } = active;
  const { dimension } = active.mesh;
  const centres = pieceCentres(active);
  const pieceToRoot = new Int32Array(pieceCount);
  for (let piece = 0; piece < pieceCount; piece++) {
    pieceToRoot[piece] = pieceToFraction[piece] >= threshold ? piece : -1;
  }
  let open: number[] = [];
  for (let link = 0; link < links.count; link++) open.push(link);

  let longest = 0;
  for (;;) {
    const offers = new Map<number, { root: number; distance: number }>();
    const offer = (piece: number, root: number): void => {
      if (root < 0 || pieceToRoot[piece] >= 0) return;
      const distance = squaredDistance(centres, piece, centres, root, dimension);
      const best = offers.get(piece);
      if (!best || isNearer(distance, root, best.distance, best.root))
        offers.set(piece, { root, distance });
    };
    open = open.filter(
      (link) => pieceToRoot[links.piece[link]] < 0 || pieceToRoot[links.neighbour[link]] < 0,
    );
    for (const link of open) {
      offer(links.piece[link], pieceToRoot[links.neighbour[link]]);
      offer(links.neighbour[link], pieceToRoot[links.piece[link]]);
    }
    if (offers.size === 0) break;
    for (const [piece, { root }] of offers) pieceToRoot[piece] = root;
    longest++;
  }

  const orphan = pieceToRoot.indexOf(-1);
  if (orphan >= 0) throw noRoot(centres.subarray(orphan * dimension, (orphan + 1) * dimension));
  return { pieceToRoot, centres, longest };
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
