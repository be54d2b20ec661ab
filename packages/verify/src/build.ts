import { aggregation } from '@slabwise/aggregation';
import type { Mesh, RunResult, Shape, Stabilisation, TimeScheme } from '@slabwise/core';
import { transport } from '@slabwise/equations';
import { formula } from '@slabwise/expression';
import { continuousSpace } from '@slabwise/fe-spaces';
import {
  ball,
  box,
  complement,
  difference,
  halfspace,
  intersection,
  levelSet,
  move,
  union,
} from '@slabwise/geometry';
import { cartesianMesh, simplexGrid } from '@slabwise/mesh';
import { heightFunctionQuadrature } from '@slabwise/quadrature';
import { directSolver } from '@slabwise/solvers';
import { bdf, cg, dg, march, type Simulation } from '@slabwise/time-schemes';
import type { MeshData, ProblemData, ShapeData } from './data.js';

export function buildMesh({ shape, ...grid }: MeshData): Mesh {
  return shape === 'cube' ? cartesianMesh(grid) : simplexGrid(grid);
}

export function buildShape(data: ShapeData): Shape {
  if ('ball' in data) return ball(data.ball);
  if ('box' in data) return box(data.box);
  if ('halfspace' in data) return halfspace(data.halfspace);
  if ('levelset' in data) return levelSet(data.levelset);
  if ('move' in data) return move({ ...data.move, shape: buildShape(data.move.shape) });
  if ('complement' in data) return complement(buildShape(data.complement));
  if ('union' in data) return union(data.union.map(buildShape));
  if ('intersection' in data) return intersection(data.intersection.map(buildShape));
  return difference(data.difference.map(buildShape));
}

/** What to use in place of the default methods. */
export interface Methods {
  readonly stabilisation?: Stabilisation;
  readonly scheme?: TimeScheme;
}

export function buildSimulation(problem: ProblemData, methods: Methods = {}): Simulation {
  const { time, domain, exact, initial, boundary } = problem;
  const integrals = Object.entries(problem.report?.integrals ?? {}).map(([name, text]) => [
    name,
    formula(text, ['x', 'y', 'z', 't', 'u']),
  ]);
  return {
    mesh: buildMesh(problem.mesh),
    domain: domain && buildShape(domain),
    quadrature: heightFunctionQuadrature(),
    space: continuousSpace(problem.space),
    equation: transport({ ...problem.equation, exact, initial, boundary }),
    stabilisation: methods.stabilisation ?? aggregation(),
    solver: directSolver(),
    time: time && {
      points: time.points,
      scheme: methods.scheme ?? { dg, cg, bdf }[time.scheme ?? 'dg']({ order: time.order }),
    },
    report: { integrals: Object.fromEntries(integrals), errors: ['l2Final'] },
  };
}

export async function finish(simulation: Simulation): Promise<RunResult> {
  const run = march(simulation);
  const slabs = run[Symbol.asyncIterator]();
  while (!(await slabs.next()).done);
  return run.summary();
}

/** The L2 error at the end, for a problem with an exact solution. */
export async function finalError(problem: ProblemData, methods: Methods): Promise<number> {
  return (await finish(buildSimulation(problem, methods))).errors.l2Final!;
}
