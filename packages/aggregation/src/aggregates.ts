import { computationError, formatPoint, type ActiveMesh } from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';
import { growAggregates } from '@slabwise/sparse/internal';

/** Every piece belongs to one aggregate: a well-posed root, and pieces that links join to it. */
export interface Aggregates {
  /** A root is its own. */
  readonly pieceToRoot: Int32Array;
  /** The most links between a piece and its root. */
  readonly longest: number;
}

/**
 * Roots are the pieces that always fill at least `threshold` of their cell. In each sweep, a piece
 * that is linked to aggregated ones takes the nearest of their roots.
 */
export function aggregate(active: ActiveMesh, threshold = 1): Aggregates {
  const aggregates = growAggregates(active, threshold);
  const orphan = aggregates.pieceToRoot.indexOf(-1);
  if (orphan >= 0) throw noRoot(active, orphan);
  return aggregates;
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
