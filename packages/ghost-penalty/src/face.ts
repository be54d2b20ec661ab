import type { Aggregates } from '@slabwise/aggregation';
import type { Penalty, Space, Stabilisation, StabilisationInput, Stabilised } from '@slabwise/core';
import { basisAt, faceRule, penaltyMaker, type Mismatch } from '@slabwise/fe-spaces';
import { ghostPenalty, sizeOf, type GhostPenaltyOptions } from './ghost-penalty.js';

/**
 * Penalises the jumps of normal derivatives on the wetted faces of ill-posed cells: the sum over
 * i = 0..p of gamma h^(2i-1) / (i!)^2 [d_n^i u][d_n^i v]. The default gamma is 0.1.
 */
export function faceGhostPenalty(options?: GhostPenaltyOptions): Stabilisation {
  return ghostPenalty(facePenalties, 0.1, options);
}

function facePenalties(
  input: StabilisationInput,
  { pieceToRoot }: Aggregates,
  gamma: number,
): Stabilised {
  const { links } = input.space.active;
  const penalty = penaltyMaker(input, gamma, ([piece, neighbour]) =>
    jumps(input.space, piece, neighbour),
  );
  const penalties: Penalty[] = [];
  for (let link = 0; link < links.count; link++) {
    const pair = [links.piece[link], links.neighbour[link]];
    if (pair.some((piece) => pieceToRoot[piece] !== piece)) penalties.push(penalty(pair));
  }
  return { penalties };
}

function jumps(space: Space, piece: number, neighbour: number): Mismatch[] {
  const { mesh, pieceToCell } = space.active;
  const { order } = space.element;
  let face = 0;
  while (mesh.neighbour(pieceToCell[piece], face) !== pieceToCell[neighbour]) face++;
  const { points, weights, normal } = faceRule(mesh, pieceToCell[piece], face, 2 * order);
  const h = (sizeOf(space, piece) + sizeOf(space, neighbour)) / 2;
  let factorial = 1;
  // The jump of the value itself vanishes in a continuous space.
  return Array.from({ length: order + 1 }, (_, i) => {
    factorial *= Math.max(i, 1);
    const directions = Array.from({ length: i }, () => normal);
    return {
      contributions: [
        basisAt(space, piece, points, directions),
        basisAt(space, neighbour, points, directions).map((value) => -value),
      ],
      weights: weights.map((weight) => (weight * h ** (2 * i - 1)) / factorial ** 2),
    };
  });
}
