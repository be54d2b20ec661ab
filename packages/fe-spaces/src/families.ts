import {
  inputError,
  type ActiveMesh,
  type Element,
  type Mesh,
  type Space,
  type SpaceFamily,
} from '@slabwise/core';
import { joinNodes, progression } from '@slabwise/sparse/internal';
import { cubeElement } from './cube-element.js';
import { simplexElement } from './simplex-element.js';

export const HIGHEST_ORDER = 6;

export interface SpaceOptions {
  /** The polynomial degree p. The default is 1. */
  readonly order?: number;
}

/** Lagrange elements that are continuous across every face that the domain wets, and no other. */
export function continuousSpace(options: SpaceOptions = {}): SpaceFamily {
  return { order: orderOf(options), continuous: true, element: lagrangeElement, build: joinNodes };
}

/** Lagrange elements with no continuity. The equation must couple them through its face terms. */
export function discontinuousSpace(options: SpaceOptions = {}): SpaceFamily {
  return {
    order: orderOf(options),
    continuous: false,
    element: lagrangeElement,
    build: keepNodesApart,
  };
}

function orderOf({ order = 1 }: SpaceOptions): number {
  if (Number.isInteger(order) && order >= 1 && order <= HIGHEST_ORDER) return order;
  throw inputError(`the order must be a whole number from 1 to ${HIGHEST_ORDER}.`, {
    path: ['order'],
  });
}

/** Q_p on cubes, and P_p on simplices. */
function lagrangeElement({ cellShape, dimension }: Mesh, order: number): Element {
  return (cellShape === 'cube' ? cubeElement : simplexElement)(dimension, orderOf({ order }));
}

function keepNodesApart(active: ActiveMesh, element: Element): Space {
  const pieceToDofs = progression(active.pieceCount * element.size);
  return { active, element, dofCount: pieceToDofs.length, pieceToDofs };
}
