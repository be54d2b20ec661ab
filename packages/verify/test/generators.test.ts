import { differentiate, evaluate, formula } from '@slabwise/expression';
import { heightFunctionQuadrature } from '@slabwise/quadrature';
import {
  buildMesh,
  buildShape,
  meshes,
  movingDomains,
  movingShapes,
  polynomials,
  slivers,
} from '@slabwise/verify';
import fc from 'fast-check';
import { inspect } from 'slabwise';
import { describe, expect, test } from 'vitest';

const cut = (mesh, domain, time) =>
  heightFunctionQuadrature().cut(buildMesh(mesh), buildShape(domain).at(time), 0);

describe.each([
  { dimension: 2, cellShape: 'cube' },
  { dimension: 2, cellShape: 'simplex' },
  { dimension: 3, cellShape: 'cube' },
  { dimension: 3, cellShape: 'simplex' },
])('in $dimension dimensions on $cellShape cells', (setting) => {
  const holds = (...parts) =>
    fc.assert(fc.property(...parts), { numRuns: setting.dimension === 2 ? 10 : 1 });

  test('a shape on a mesh is a valid problem', () =>
    holds(meshes(setting), movingShapes(setting), (mesh, domain) => {
      const { interior, cut: cutCount, exterior } = inspect({ mesh, domain }).cells;
      expect(interior + cutCount + exterior).toBe(buildMesh(mesh).cellCount);
    }));

  test('a domain holds the corner cell from start to end', () =>
    holds(
      meshes(setting),
      movingDomains(setting),
      fc.constantFrom(0, 0.5, 1),
      (mesh, domain, time) => {
        const [part] = cut(mesh, domain, time).parts(0);
        expect(part.volume / buildMesh(mesh).form(0).volume).toBeCloseTo(1, 12);
      },
    ));

  test('a sliver leaves some cell a share of about its depth or less', () =>
    holds(slivers(setting), ({ mesh, domain, depth }) => {
      const { status, parts, mesh: built } = cut(mesh, domain, 0);
      const volumes = [...status.keys()].flatMap((cell) => parts(cell).map(({ volume }) => volume));
      expect(Math.min(...volumes) / built.form(0).volume).toBeLessThan(4 * depth);
    }));

  test('a polynomial lies in the space', () =>
    holds(polynomials({ ...setting, degree: 2, timeDegree: 1 }), (text) => {
      const mixed = setting.cellShape === 'simplex' ? ['xxy', 'xyy', 'xyz'] : [];
      for (const names of ['xxx', 'yyy', 'zzz', 'tt', ...mixed]) {
        const derivative = [...names].reduce(
          (tree, name) => differentiate(tree, name),
          formula(text),
        );
        expect(evaluate(derivative, { x: 0.3, y: 0.7, z: 0.4, t: 0.9 })).toBeCloseTo(0, 12);
      }
    }));
});
