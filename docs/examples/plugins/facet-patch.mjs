/** @import { Space, Stabilisation } from '@slabwise/core' */
/** @import { Mismatch } from '@slabwise/fe-spaces' */
import { defineEntry, definePlugin, inputError } from '@slabwise/core';
import { basisAt, cellRule, penaltyMaker } from '@slabwise/fe-spaces';

/**
 * The facet-patch ghost penalty. For two linked pieces of which one or both are cut, it adds
 * gamma h^-2 (u1 - u2, v1 - v2) over both cells, where u1 and u2 are the pieces' polynomials.
 * @returns {Stabilisation}
 */
export function facetPatch({ gamma = 1, threshold = 1 } = {}) {
  if (!(gamma > 0)) throw inputError('gamma must be positive.', { path: ['gamma'] });
  if (!(threshold > 0 && threshold <= 1))
    throw inputError('the threshold must be above 0 and at most 1.', { path: ['threshold'] });
  return {
    penalises: true,
    stabilise(input) {
      const { links, pieceToFraction } = input.space.active;
      const penalty = penaltyMaker(input, gamma, (pair) => differences(input.space, pair));
      const penalties = [];
      for (let link = 0; link < links.count; link++) {
        const pair = [links.piece[link], links.neighbour[link]];
        if (pair.some((piece) => pieceToFraction[piece] < threshold)) penalties.push(penalty(pair));
      }
      return { penalties, statistics: { patches: penalties.length } };
    },
  };
}

/**
 * u1 - u2 at the quadrature points of each of the two cells.
 * @param {Space} space
 * @param {readonly number[]} pair
 * @returns {Mismatch[]}
 */
function differences(space, pair) {
  const { mesh, pieceToCell } = space.active;
  return pair.map((piece) => {
    const cell = pieceToCell[piece];
    const { points, weights } = cellRule(mesh, cell, 2 * space.element.order);
    const h = mesh.form(cell).size;
    return {
      contributions: [
        basisAt(space, pair[0], points),
        basisAt(space, pair[1], points).map((value) => -value),
      ],
      weights: weights.map((weight) => weight / h ** 2),
    };
  });
}

export default definePlugin({
  name: 'facet-patch',
  stabilisations: {
    patch: defineEntry({
      summary: "Penalises the difference of two neighbours' polynomials",
      options: ({ z, number }) =>
        z.strictObject({
          gamma: number().optional().describe('The strength of the penalty (1)'),
          threshold: number().optional().describe('The share of its cell that needs none (1)'),
        }),
      create: facetPatch,
    }),
  },
});
