import { totalCouplings, type Unknowns } from '@slabwise/assembly/internal';
import type { ActiveMesh, MultigridHints, SpaceFamily, SparseMatrix } from '@slabwise/core';
import { GOLDEN_RATIO } from '@slabwise/solvers/internal';
import type { PlannedSlab } from './discretisation.js';
import { clustersOf, groupsNearCut, listMarked, markNodes } from './near-cut.js';
import { unmarkMildNodes } from './mild-nodes.js';
import { timeRule } from './time-rule.js';

const SAMPLED_CELLS = 32;

/** For the unknowns of one scalar field. */
export function hintsForMultigrid(
  space: SpaceFamily,
  slab: PlannedSlab,
  unknowns: Unknowns,
  matrix: SparseMatrix,
): MultigridHints {
  const { slabMesh } = unknowns;
  const nodesAreVertices = space.continuous && space.order === 1;
  const { widths, extents } = sampleCells(slabMesh);
  const groups = groupsNearCut(unknowns);
  // Linear extrapolation is mild. Penalties, jumps and higher orders tie the whole strip together.
  const isMild = nodesAreVertices && unknowns.penalties.length === 0;
  // Extrapolation and jumps lock the coarse functions near the cut, and the strip must make up for it.
  const extrapolates = unknowns.constraints.columns.length > matrix.nodeCount;
  const isStiff = markNodes(unknowns, groups);
  if (space.continuous && !extrapolates) unmarkMildNodes(unknowns, matrix, isStiff);
  return {
    origin: slabMesh.mesh.lower,
    spacing: widths.map((width) => (nodesAreVertices ? 2 * width : width)),
    resolution:
      Math.min(...widths.map((width, axis) => width / extents[axis])) ** (space.order + 1),
    discontinuous: !space.continuous,
    stiffNodes: listMarked(isStiff),
    clusters: isMild && widths.length > 2 ? clustersOf(unknowns, groups) : undefined,
    time: timeHints(slab),
  };
}

function timeHints({ plan, start, end }: PlannedSlab): MultigridHints['time'] {
  const size = plan.stages[0].test.length;
  if (size === 1) return undefined;
  const { valueCoupling } = totalCouplings(plan.stages);
  const values = timeRule(start, end, size).map(({ time }) => [...plan.solution(time).unknowns]);
  return {
    values,
    coupling: values.map((_, i) => [...valueCoupling.subarray(i * size, (i + 1) * size)]),
  };
}

/**
 * Along each axis, the cells' mean width, and about how far they extend together. On a structured
 * mesh the widths are the spacing of the lattice.
 */
function sampleCells({ mesh, pieceCount, pieceToCell }: ActiveMesh): {
  widths: number[];
  extents: number[];
} {
  const { dimension, cellShape } = mesh;
  const corners = new Float64Array(
    dimension * (cellShape === 'cube' ? 2 ** dimension : dimension + 1),
  );
  const samples = Math.min(pieceCount, SAMPLED_CELLS);
  const widths = mesh.lower.map(() => 0);
  const lower = mesh.lower.map(() => Infinity);
  const upper = mesh.lower.map(() => -Infinity);
  for (let sample = 0; sample < samples; sample++) {
    mesh.corners(pieceToCell[Math.floor(((sample * GOLDEN_RATIO) % 1) * pieceCount)], corners);
    for (let axis = 0; axis < dimension; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let k = axis; k < corners.length; k += dimension) {
        least = Math.min(least, corners[k]);
        most = Math.max(most, corners[k]);
      }
      widths[axis] += (most - least) / samples;
      lower[axis] = Math.min(lower[axis], least);
      upper[axis] = Math.max(upper[axis], most);
    }
  }
  return { widths, extents: upper.map((end, axis) => end - lower[axis]) };
}
