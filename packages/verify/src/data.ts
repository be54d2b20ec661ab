// Cases are plain data in the format of a problem file, so that they shrink, print and paste.
import type { CellShape } from '@slabwise/core';

export type Scalar = number | string;

export type MeshData = { min: number[]; max: number[]; cells: number[]; shape: CellShape };

export type ShapeData =
  | { ball: { center: Scalar[]; radius: Scalar } }
  | { box: { min: Scalar[]; max: Scalar[] } }
  | { halfspace: { point: Scalar[]; normal: Scalar[] } }
  | { levelset: { function: string } }
  | { move: { shape: ShapeData; rotate: { angle: Scalar; about: Scalar[]; axis?: Scalar[] } } }
  | { complement: ShapeData }
  | { union: ShapeData[] }
  | { intersection: ShapeData[] }
  | { difference: ShapeData[] };

export type ConditionData = { on: string; dirichlet?: Scalar; neumann?: Scalar };

/** A transport problem that leaves out the method under test. */
export type ProblemData = {
  mesh: MeshData;
  time?: { points: number[]; scheme?: 'dg' | 'cg' | 'bdf'; order?: number };
  space?: { order: number };
  domain?: ShapeData;
  equation: { diffusion: Scalar; velocity?: Scalar[]; reaction?: Scalar; source?: Scalar };
  exact?: string;
  initial?: string;
  boundary?: ConditionData[];
  report?: { integrals: Record<string, string> };
};
