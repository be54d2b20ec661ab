// kernels/spaces/aggregates.ts, sources.ts and extension.ts have the contracts.
import type { ActiveMesh, Constraints, Space } from '@slabwise/core';
import { inScratch } from '../scratch.js';
import { setFrames } from './frames.js';
import { BAD_DOF } from './nodes.js';

/**
 * Roots are the pieces that always fill at least `threshold` of their cell. In each of `longest`
 * sweeps, a piece that is linked to aggregated ones takes the nearest of their roots. Any that is
 * left has the root -1.
 */
export function growAggregates(
  active: ActiveMesh,
  threshold: number,
): { pieceToRoot: Int32Array; longest: number } {
  const { links } = active;
  const [pieceToRoot, longest] = inScratch<[Int32Array, number]>(
    'a link refers to a piece that does not exist.',
    (scratch) => {
      setFrames(scratch, active);
      scratch.kernels.growAggregates(
        scratch.numberList(active.pieceToFraction),
        threshold,
        links.count,
        scratch.integerList(links.piece),
        scratch.integerList(links.neighbour),
      );
    },
  );
  return { pieceToRoot, longest };
}

/**
 * The DOFs of roots are free. Any other takes the value at its node of the polynomial of a root: the
 * nearest among those of its pieces. `tabulate` writes a root's functions at reference points, as
 * [point][function]. If they are `modal`, they also give the DOFs of the roots that are extrapolated.
 */
export function extendFromRoots(
  { active, element, dofCount, pieceToDofs }: Space,
  pieceToRoot: Int32Array,
  modal: boolean,
  tabulate: (points: Float64Array, out: Float64Array) => void,
): Constraints {
  const fault = `${BAD_DOF} Each piece's root must be a piece that is its own root.`;
  if (pieceToRoot.length !== active.pieceCount) throw new RangeError(fault);
  const [freeToDof, , starts, columns, weights] = inScratch<
    [Int32Array, Float64Array, Int32Array, Int32Array, Float64Array]
  >(fault, (scratch) => {
    setFrames(scratch, active);
    scratch.kernels.findSources(
      scratch.integerList(pieceToDofs),
      dofCount,
      scratch.numberList(element.nodes),
      scratch.integerList(pieceToRoot),
      Number(modal),
    );
    const points = scratch.results[1] as Float64Array;
    const table = new Float64Array((points.length / element.dimension) * element.size);
    tabulate(points, table);
    scratch.kernels.writeExtension(scratch.numberList(table));
  });
  return { freeToDof, starts, columns, weights, modal };
}
