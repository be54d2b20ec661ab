// Which DOFs of an aggregated space are free, and which root's polynomial gives each of the others.
// extension.ts reads the exported lists.
import { isNearer } from './aggregates';
import {
  dimension,
  enterPiece,
  squaredDistance,
  toPhysical,
  toReference,
  writeCentre,
} from './frames';
import { blank, filled, giveIntegers, giveNumbers, Integers, Numbers, within } from './list';

export let pieceToDofs = changetype<Integers>(0);
let nodes = changetype<Numbers>(0);
export let size = 0;
/** -1 unless it is a DOF of a root. */
export let dofToFree = changetype<Integers>(0);

/** A DOF's place in the three lists below, or -1 if it has no source. */
export let dofToSource = changetype<Integers>(0);
export let roots = changetype<Integers>(0);
let distances = changetype<Numbers>(0);
let points = changetype<Numbers>(0);
let sourceCount = 0;

/** Gives the DOFs of the roots, in the order in which they list them, and fills in the inverse. */
function numberFreeDofs(pieceToRoot: Integers, dofs: Integers, inverse: Integers): Integers {
  const dofCount = inverse.length;
  const freeToDof = blank<i32>(dofCount);
  dofs.need(pieceToRoot.length, size);
  let count = 0;
  for (let piece = 0, pieceCount = pieceToRoot.length; piece < pieceCount; piece++) {
    if (unchecked(pieceToRoot[piece]) !== piece) continue;
    for (let k = piece * size, end = k + size; k < end; k++) {
      const dof = within(unchecked(dofs[k]), dofCount);
      if (unchecked(inverse[dof]) >= 0) continue;
      unchecked((freeToDof[count] = dof));
      unchecked((inverse[dof] = count++));
    }
  }
  freeToDof.length = count;
  return freeToDof;
}

/** `node` is one of the piece at hand. */
function assign(dof: i32, root: i32, node: i32, distance: f64): void {
  if (dofToSource[dof] < 0) dofToSource[dof] = sourceCount++;
  const source = dofToSource[dof];
  roots[source] = root;
  distances[source] = distance;
  toPhysical(nodes, node, points, source);
}

/** Gives each DOF that is not free the nearest among the roots of its pieces. */
function addNearest(pieceToRoot: Integers): void {
  const centre = blank<f64>(dimension);
  const point = blank<f64>(dimension);
  for (let piece = 0; piece < pieceToRoot.length; piece++) {
    const root = unchecked(pieceToRoot[piece]);
    if (root === piece) continue;
    if (pieceToRoot[root] !== root) unreachable();
    writeCentre(root, centre, 0);
    enterPiece(piece);
    for (let node = 0; node < size; node++) {
      const dof = pieceToDofs[piece * size + node];
      const source = dofToSource[dof];
      if (dofToFree[dof] >= 0 || (source >= 0 && roots[source] === root)) continue;
      toPhysical(nodes, node, point, 0);
      const distance = squaredDistance(point, 0, centre, 0);
      if (source < 0 || isNearer(distance, root, distances[source], roots[source]))
        assign(dof, root, node, distance);
    }
  }
}

/** Makes each root that is extrapolated the source of its own DOFs too. */
function includeRoots(pieceCount: i32): void {
  const extrapolated = sourceCount;
  const isIncluded = filled<u8>(pieceCount, 0);
  for (let dof = 0; dof < dofToSource.length; dof++) {
    const source = dofToSource[dof];
    if (source < 0 || source >= extrapolated || isIncluded[roots[source]]) continue;
    const root = roots[source];
    isIncluded[root] = 1;
    enterPiece(root);
    for (let node = 0; node < size; node++) assign(pieceToDofs[root * size + node], root, node, 0);
  }
}

/**
 * Gives the DOF of each free value, and then each source's node in the reference coordinates of its
 * root. It needs the frames.
 */
export function findSources(
  dofs: Integers,
  dofCount: i32,
  referenceNodes: Numbers,
  pieceToRoot: Integers,
  withRoots: bool,
): void {
  pieceToDofs = dofs;
  nodes = referenceNodes;
  size = nodes.length / dimension;
  dofToFree = filled<i32>(dofCount, -1);
  const freeToDof = numberFreeDofs(pieceToRoot, dofs, dofToFree);
  const capacity = withRoots ? dofCount : dofCount - freeToDof.length;
  dofToSource = filled<i32>(dofCount, -1);
  roots = blank<i32>(capacity);
  distances = blank<f64>(capacity);
  points = blank<f64>(capacity * dimension);
  sourceCount = 0;
  addNearest(pieceToRoot);
  if (withRoots) includeRoots(pieceToRoot.length);
  roots.length = sourceCount;
  points.length = sourceCount * dimension;
  for (let source = 0; source < sourceCount; source++) {
    enterPiece(roots[source]);
    toReference(points, source);
  }
  giveIntegers(freeToDof);
  giveNumbers(points);
}
