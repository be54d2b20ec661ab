import { extension, type Aggregates } from '@slabwise/aggregation';
import type {
  Constraints,
  Penalty,
  Stabilisation,
  StabilisationInput,
  Stabilised,
} from '@slabwise/core';
import { basisAt, cellRule, penaltyMaker } from '@slabwise/fe-spaces';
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
): Stabilised {
  const { space } = input;
  const { mesh, pieceToCell } = space.active;
  const constraints = withExtensionErrors(extension(space, aggregates));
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
    const penalty = scaledMass([piece]);
    const errors = penalty.dofs.map((dof) => space.dofCount + dof);
    if (errors.some((row) => constraints.starts[row + 1] > constraints.starts[row]))
      penalties.push({ ...penalty, dofs: errors });
  });
  return { constraints, penalties };
}

/** Frees every DOF, keeping the extension's modes on the roots, and adds a row for u - Eu at each. */
function withExtensionErrors({
  freeToDof,
  starts,
  columns,
  weights,
  modal,
}: Constraints): Constraints {
  const dofCount = starts.length - 1;
  const onRoot = new Uint8Array(dofCount);
  for (const dof of freeToDof) onRoot[dof] = 1;
  const rows = { starts: [0], columns: [] as number[], weights: [] as number[] };
  const addRow = (dof: number, ofValue: number, ofExtension: number): void => {
    if (ofValue !== 0) {
      rows.columns.push(dof);
      rows.weights.push(ofValue);
    }
    for (let k = starts[dof]; ofExtension !== 0 && k < starts[dof + 1]; k++) {
      rows.columns.push(freeToDof[columns[k]]);
      rows.weights.push(ofExtension * weights[k]);
    }
    rows.starts.push(rows.columns.length);
  };
  onRoot.forEach((isOnRoot, dof) => addRow(dof, 1 - isOnRoot, isOnRoot));
  onRoot.forEach((isOnRoot, dof) => addRow(dof, 1 - isOnRoot, isOnRoot - 1));
  return {
    freeToDof: Int32Array.from(onRoot.keys()),
    starts: Int32Array.from(rows.starts),
    columns: Int32Array.from(rows.columns),
    weights: Float64Array.from(rows.weights),
    modal,
  };
}
