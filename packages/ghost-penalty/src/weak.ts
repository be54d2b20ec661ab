import { extension, type Aggregates } from '@slabwise/aggregation';
import type {
  Constraints,
  Penalty,
  Space,
  Stabilisation,
  StabilisationInput,
} from '@slabwise/core';
import { basisAt, cellRule, dofsOf, penaltyMaker } from '@slabwise/fe-spaces';
import { ghostPenalty, sizeOf, type GhostPenaltyOptions } from './ghost-penalty.js';

/**
 * Weak AgFEM: penalises gamma h^-2 (u - Eu, v - Ev) on the ill-posed cells, where E is the
 * extension that aggregation imposes exactly. The default gamma is 10.
 */
export function weakGhostPenalty(options?: GhostPenaltyOptions): Stabilisation {
  return ghostPenalty(weakPenalties, 10, options);
}

function weakPenalties(
  input: StabilisationInput,
  aggregates: Aggregates,
  gamma: number,
): Penalty[] {
  const { space } = input;
  const { mesh, pieceToCell } = space.active;
  const constraints = extension(space, aggregates);
  const scaledMass = penaltyMaker(input, gamma, ([piece]) => {
    const { points, weights } = cellRule(mesh, pieceToCell[piece], 2 * space.element.order);
    return [
      {
        contributions: [basisAt(space, piece, points)],
        weights: weights.map((weight) => weight / sizeOf(space, piece) ** 2),
      },
    ];
  });
  const penalties: Penalty[] = [];
  aggregates.pieceToRoot.forEach((root, piece) => {
    if (root === piece) return;
    const { matrix, scale } = scaledMass([piece]);
    const { dofs, rows } = extensionError(space, piece, constraints);
    penalties.push({
      dofs,
      matrix: congruence(matrix, rows, space.element.size, dofs.length),
      scale,
    });
  });
  return penalties;
}

/** The matrix that takes the values of `dofs` to those of u - Eu at the piece's nodes. */
function extensionError(
  space: Space,
  piece: number,
  { freeToDof, starts, columns, weights }: Constraints,
): { dofs: Int32Array; rows: Float64Array } {
  const own = dofsOf(space, piece);
  const dofToColumn = new Map<number, number>();
  const include = (dof: number): void => {
    if (!dofToColumn.has(dof)) dofToColumn.set(dof, dofToColumn.size);
  };
  for (const dof of own) {
    include(dof);
    for (let k = starts[dof]; k < starts[dof + 1]; k++) include(freeToDof[columns[k]]);
  }
  const width = dofToColumn.size;
  const rows = new Float64Array(own.length * width);
  own.forEach((dof, node) => {
    rows[node * width + dofToColumn.get(dof)!] += 1;
    for (let k = starts[dof]; k < starts[dof + 1]; k++)
      rows[node * width + dofToColumn.get(freeToDof[columns[k]])!] -= weights[k];
  });
  return { dofs: Int32Array.from(dofToColumn.keys()), rows };
}

/** D^T M D for a symmetric M, skipping the many zeros of D. */
function congruence(
  mass: Float64Array,
  rows: Float64Array,
  size: number,
  width: number,
): Float64Array {
  const result = new Float64Array(width * width);
  const product = new Float64Array(width);
  for (let i = 0; i < size; i++) {
    product.fill(0);
    for (let j = 0; j < size; j++) {
      for (let column = 0; column < width; column++)
        product[column] += mass[i * size + j] * rows[j * width + column];
    }
    for (let row = 0; row < width; row++) {
      const factor = rows[i * width + row];
      if (factor !== 0)
        for (let column = 0; column < width; column++)
          result[row * width + column] += factor * product[column];
    }
  }
  return result;
}
