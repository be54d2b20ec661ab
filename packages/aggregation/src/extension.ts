import type { Constraints, Space } from '@slabwise/core';
import { dofPositions } from '@slabwise/fe-spaces';
import { toReference } from '@slabwise/mesh';
import { isNearer, squaredDistance, type Aggregates } from './aggregates.js';

/**
 * The paper's extension operator. The DOFs of roots are free. Any other takes the value at its node
 * of the polynomial of a root: the nearest among those of its pieces.
 */
export function extension(space: Space, aggregates: Aggregates): Constraints {
  const { active, element, dofCount, pieceToDofs } = space;
  const { size, dimension } = element;
  const positions = dofPositions(space);
  const { dofToFree, freeToDof } = numberFreeDofs(space, aggregates);
  const dofToRoot = nearestRoots(space, aggregates, positions);

  const entries = freeToDof.length + (dofCount - freeToDof.length) * size;
  const starts = new Int32Array(dofCount + 1);
  const columns = new Int32Array(entries);
  const weights = new Float64Array(entries);
  const reference = new Float64Array(dimension);
  const basis = new Float64Array(size);
  const value = [Array.from({ length: dimension }, () => 0)];
  let next = 0;
  for (let dof = 0; dof < dofCount; dof++) {
    if (dofToFree[dof] >= 0) {
      columns[next] = dofToFree[dof];
      weights[next++] = 1;
    } else {
      const root = dofToRoot[dof];
      const node = positions.subarray(dof * dimension, (dof + 1) * dimension);
      toReference(active.mesh, active.pieceToCell[root], node, reference);
      element.tabulate(reference, value, basis);
      const negligible = NEGLIGIBLE_WEIGHT * largestMagnitude(basis);
      for (let i = 0; i < size; i++) {
        if (Math.abs(basis[i]) <= negligible) continue;
        columns[next] = dofToFree[pieceToDofs[root * size + i]];
        weights[next++] = basis[i];
      }
    }
    starts[dof + 1] = next;
  }
  return {
    freeToDof,
    starts,
    columns: columns.subarray(0, next),
    weights: weights.subarray(0, next),
  };
}

/** A node in line with a root's nodes has weights that are zero but for round-off. */
const NEGLIGIBLE_WEIGHT = 1e-14;

function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

function numberFreeDofs(
  space: Space,
  { pieceToRoot }: Aggregates,
): { dofToFree: Int32Array; freeToDof: Int32Array } {
  const { size } = space.element;
  const dofToFree = new Int32Array(space.dofCount).fill(-1);
  const freeToDof = new Int32Array(space.dofCount);
  let count = 0;
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    if (pieceToRoot[piece] !== piece) continue;
    for (let k = piece * size; k < (piece + 1) * size; k++) {
      const dof = space.pieceToDofs[k];
      if (dofToFree[dof] >= 0) continue;
      freeToDof[count] = dof;
      dofToFree[dof] = count++;
    }
  }
  return { dofToFree, freeToDof: freeToDof.subarray(0, count) };
}

function nearestRoots(
  space: Space,
  { pieceToRoot, centres }: Aggregates,
  positions: Float64Array,
): Int32Array {
  const { size, dimension } = space.element;
  const dofToRoot = new Int32Array(space.dofCount).fill(-1);
  const dofToDistance = new Float64Array(space.dofCount);
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    const root = pieceToRoot[piece];
    if (root === piece) continue;
    for (let k = piece * size; k < (piece + 1) * size; k++) {
      const dof = space.pieceToDofs[k];
      const distance = squaredDistance(positions, dof, centres, root, dimension);
      if (!isNearer(distance, root, dofToDistance[dof], dofToRoot[dof])) continue;
      dofToRoot[dof] = root;
      dofToDistance[dof] = distance;
    }
  }
  return dofToRoot;
}
