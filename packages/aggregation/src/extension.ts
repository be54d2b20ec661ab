import type { Constraints, Space } from '@slabwise/core';
import { dofsOf } from '@slabwise/fe-spaces';
import { toPhysical, toReference } from '@slabwise/mesh';
import { isNearer, squaredDistance, type Aggregates } from './aggregates.js';
import { hierarchicalModes, nodalModes } from './modes.js';

/**
 * From this order, the free values on extrapolated roots are coefficients of hierarchical modes.
 * The space is the same. But each nodal function holds the highest power, so their extensions are
 * huge and cancel only to round-off, whereas a smooth function has little of the huge modes.
 */
const LEAST_MODAL_ORDER = 4;

/** For each DOF, the root whose polynomial gives its value, and the position of its node. */
interface Sources {
  readonly dofToRoot: Int32Array;
  readonly positions: Float64Array;
}

/**
 * The paper's extension operator. The DOFs of roots are free. Any other takes the value at its node
 * of the polynomial of a root: the nearest among those of its pieces.
 */
export function extension(space: Space, aggregates: Aggregates): Constraints {
  const { active, element, dofCount, pieceToDofs } = space;
  const { size, dimension } = element;
  const modal = element.order >= LEAST_MODAL_ORDER;
  const { dofToFree, freeToDof } = numberFreeDofs(space, aggregates);
  const sources = nearestRoots(space, aggregates, dofToFree);
  if (modal) includeRoots(space, sources);
  const { dofToRoot, positions } = sources;
  const modes = (modal ? hierarchicalModes : nodalModes)(element);

  let entries = 0;
  for (let dof = 0; dof < dofCount; dof++) entries += dofToRoot[dof] < 0 ? 1 : size;
  const starts = new Int32Array(dofCount + 1);
  const columns = new Int32Array(entries);
  const weights = new Float64Array(entries);
  const [node, reference, basis] = [dimension, dimension, size].map(
    (length) => new Float64Array(length),
  );
  let next = 0;
  for (let dof = 0; dof < dofCount; dof++) {
    const root = dofToRoot[dof];
    if (root < 0) {
      columns[next] = dofToFree[dof];
      weights[next++] = 1;
    } else {
      for (let axis = 0; axis < dimension; axis++) node[axis] = positions[dof * dimension + axis];
      toReference(active.mesh, active.pieceToCell[root], node, reference);
      modes(reference, basis);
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
    modal,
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
  dofToFree: Int32Array,
): Sources {
  const { active, element, dofCount, pieceToDofs } = space;
  const { size, dimension } = element;
  const dofToRoot = new Int32Array(dofCount).fill(-1);
  const dofToDistance = new Float64Array(dofCount);
  const positions = new Float64Array(dofCount * dimension);
  const nodes = new Float64Array(size * dimension);
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    const root = pieceToRoot[piece];
    if (root === piece) continue;
    toPhysical(active.mesh, active.pieceToCell[piece], element.nodes, nodes);
    for (let node = 0; node < size; node++) {
      const dof = pieceToDofs[piece * size + node];
      if (dofToFree[dof] >= 0) continue;
      const distance = squaredDistance(nodes, node, centres, root, dimension);
      if (!isNearer(distance, root, dofToDistance[dof], dofToRoot[dof])) continue;
      dofToRoot[dof] = root;
      dofToDistance[dof] = distance;
      for (let axis = 0; axis < dimension; axis++)
        positions[dof * dimension + axis] = nodes[node * dimension + axis];
    }
  }
  return { dofToRoot, positions };
}

/** Makes each root that is extrapolated the source of its own DOFs too. */
function includeRoots(space: Space, { dofToRoot, positions }: Sources): void {
  const { active, element } = space;
  const { dimension } = element;
  const nodes = new Float64Array(element.nodes.length);
  for (const root of new Set(dofToRoot)) {
    if (root < 0) continue;
    toPhysical(active.mesh, active.pieceToCell[root], element.nodes, nodes);
    dofsOf(space, root).forEach((dof, node) => {
      dofToRoot[dof] = root;
      positions.set(nodes.subarray(node * dimension, (node + 1) * dimension), dof * dimension);
    });
  }
}
