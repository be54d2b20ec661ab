import type { Space } from '@slabwise/core';
import { toPhysical, toReference } from '@slabwise/mesh';
import { isNearer, squaredDistance, type Aggregates } from './aggregates.js';

/** For some DOFs, the root whose polynomial gives the value, and where the node lies. */
export class Sources {
  /** One more than a DOF's place in the arrays below, or 0 if it has no source. */
  readonly dofToSlot: Int32Array;
  readonly roots: Int32Array;
  count = 0;
  private readonly distances: Float64Array;
  private readonly positions: Float64Array;
  /** Of the piece at hand. */
  private readonly nodes: Float64Array;

  constructor(
    private readonly space: Space,
    capacity: number,
  ) {
    this.dofToSlot = new Int32Array(space.dofCount);
    this.roots = new Int32Array(capacity);
    this.distances = new Float64Array(capacity);
    this.positions = new Float64Array(capacity * space.element.dimension);
    this.nodes = new Float64Array(space.element.nodes.length);
  }

  /** Gives each DOF that is not free the nearest among the roots of its pieces. */
  addNearest({ pieceToRoot, centres }: Aggregates, dofToFree: Int32Array): void {
    for (let piece = 0; piece < pieceToRoot.length; piece++) {
      if (pieceToRoot[piece] !== piece) this.offer(piece, pieceToRoot[piece], centres, dofToFree);
    }
  }

  /** Makes each root that is extrapolated the source of its own DOFs too. */
  includeRoots(): void {
    const { active, element, pieceToDofs } = this.space;
    const inOrder = Array.from(this.dofToSlot).filter((slot) => slot > 0);
    for (const root of new Set(inOrder.map((slot) => this.roots[slot - 1]))) {
      toPhysical(active.mesh, active.pieceToCell[root], element.nodes, this.nodes);
      for (let node = 0; node < element.size; node++) {
        this.assign(pieceToDofs[root * element.size + node], root, node, 0);
      }
    }
  }

  /** Each node in the reference coordinates of its root. */
  referencePoints(): Float64Array {
    const { mesh, pieceToCell } = this.space.active;
    const { dimension } = mesh;
    const { positions, roots, count } = this;
    const points = new Float64Array(count * dimension);
    const point = new Float64Array(dimension);
    for (let slot = 0; slot < count; slot++) {
      for (let axis = 0; axis < dimension; axis++) point[axis] = positions[slot * dimension + axis];
      toReference(mesh, pieceToCell[roots[slot]], point, point);
      for (let axis = 0; axis < dimension; axis++) points[slot * dimension + axis] = point[axis];
    }
    return points;
  }

  private offer(piece: number, root: number, centres: Float64Array, dofToFree: Int32Array): void {
    const { active, element, pieceToDofs } = this.space;
    const { size, dimension } = element;
    const { nodes, roots, dofToSlot } = this;
    toPhysical(active.mesh, active.pieceToCell[piece], element.nodes, nodes);
    for (let node = 0; node < size; node++) {
      const dof = pieceToDofs[piece * size + node];
      const slot = dofToSlot[dof] - 1;
      if (dofToFree[dof] >= 0 || (slot >= 0 && roots[slot] === root)) continue;
      const distance = squaredDistance(nodes, node, centres, root, dimension);
      if (slot < 0 || isNearer(distance, root, this.distances[slot], roots[slot])) {
        this.assign(dof, root, node, distance);
      }
    }
  }

  private assign(dof: number, root: number, node: number, distance: number): void {
    const { dimension } = this.space.element;
    const slot = (this.dofToSlot[dof] ||= ++this.count) - 1;
    this.roots[slot] = root;
    this.distances[slot] = distance;
    for (let axis = 0; axis < dimension; axis++) {
      this.positions[slot * dimension + axis] = this.nodes[node * dimension + axis];
    }
  }
}
