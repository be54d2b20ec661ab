import type { Mesh, Solid, SystemSize } from '@slabwise/core';
import type { Simulation } from '@slabwise/time-schemes';
import { weakFormOf } from '@slabwise/time-schemes/internal';

/** For a solver that does not say what it needs, so many times the matrix. */
const SOLVER_COPIES = 7;
/** For each DOF: its constraints, numberings and vectors, and the rules of the cuts. */
const BYTES_PER_NODE = 700;
/** The matrix is summed in one WebAssembly memory, beside its pattern. */
const LARGEST_MATRIX = 3.4e9;
const BOXES_PER_AXIS = 32;

export interface SlabSize extends SystemSize {
  readonly unknowns: number;
  /** The memory that a thread needs to work on one slab; Infinity if WebAssembly cannot address it. */
  readonly bytes: number;
}

/** How much of the mesh a domain takes. */
export interface Extent {
  readonly share: number;
  /** The area of its boundary, in sides of the mesh's bounding box. */
  readonly sides: number;
}

/** An estimate, for a mesh with `refinement` times the cells along each axis. */
export function slabSize(
  simulation: Simulation,
  { share, sides }: Extent,
  refinement = 1,
): SlabSize {
  const { mesh, space, time, solver, stabilisation } = simulation;
  const { dimension, cellShape } = mesh;
  const blockSize = (time?.scheme.order ?? 0) + 1;
  const cellsPerCube = cellShape === 'cube' ? 1 : dimension === 2 ? 2 : 6;
  const cellCount = mesh.cellCount * refinement ** dimension;
  const cutCells = sides * cellsPerCube * (cellCount / cellsPerCube) ** (1 - 1 / dimension);
  const phases = {
    inside: { nodes: 0, neighbours: 0, components: 0 },
    outside: { nodes: 0, neighbours: 0, components: 0 },
  };
  let penaltyEntries = 0;
  for (const { order, components, phase = 'inside' } of weakFormOf(simulation).fields) {
    phases[phase].components += components;
    const cellNodes = space.element(mesh, order).size;
    const cells = cellCount * (phase === 'inside' ? share : 1 - share);
    phases[phase].nodes +=
      components * cells * (space.continuous ? order ** dimension / cellsPerCube : cellNodes);
    // On average a node of a grid meets (p + 2)^d others. A discontinuous one meets its cell's and the neighbours'.
    phases[phase].neighbours +=
      components * (space.continuous ? (order + 2) ** dimension : cellNodes * (mesh.faceCount + 1));
    // Coupling a cut cell to its neighbours adds about d matrices of a cell.
    if (stabilisation.penalises && space.continuous)
      penaltyEntries += components * cutCells * dimension * cellNodes ** 2;
  }
  const nodeCount = phases.inside.nodes + phases.outside.nodes;
  const neighbours = Math.max(phases.inside.neighbours, phases.outside.neighbours);
  const entries = nodeCount * neighbours + penaltyEntries;
  const matrixBytes = 8 * entries * blockSize ** 2;
  const size = {
    dimension,
    nodeCount,
    blockSize,
    matrixBytes,
    components: Object.values(phases)
      .map((phase) => phase.components)
      .filter(Boolean),
  };
  const solverBytes =
    matrixBytes > LARGEST_MATRIX
      ? Infinity
      : (solver.bytesFor?.(size) ?? SOLVER_COPIES * matrixBytes);
  return {
    ...size,
    unknowns: nodeCount * blockSize,
    bytes: matrixBytes + solverBytes + nodeCount * BYTES_PER_NODE + 16 * entries,
  };
}

/** Counts the boxes of a coarse grid that the solid, and its boundary, may meet. */
export function extentOf({ dimension, lower, upper }: Mesh, solid: Solid): Extent {
  const boxes = BOXES_PER_AXIS ** dimension;
  let [met, cut] = [0, 0];
  for (let box = 0; box < boxes; box++) {
    const corner = (side: number): number[] =>
      lower.map((least, axis) => {
        const index = Math.floor(box / BOXES_PER_AXIS ** axis) % BOXES_PER_AXIS;
        return least + ((upper[axis] - least) * (index + side)) / BOXES_PER_AXIS;
      });
    const region = solid.localise(corner(0), corner(1));
    if (region !== false) met++;
    if (typeof region !== 'boolean') cut++;
  }
  // A shape that cannot bound its surface may cut every box, and must not be refused for that.
  return { share: met / boxes, sides: Math.min((cut * BOXES_PER_AXIS) / boxes, 2 * dimension) };
}
