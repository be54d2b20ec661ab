import { heightFunctionQuadrature } from '@slabwise/quadrature';
import { checkQuadrature } from '@slabwise/verify';
import { test } from 'vitest';
import { expectFailure, expectPass, QUICK } from './support.js';

const sound = heightFunctionQuadrature();

test('height functions pass', () => expectPass(checkQuadrature(sound, QUICK), 5));

const withCut = (change) => ({
  cut(...input) {
    const cut = sound.cut(...input);
    return { ...cut, ...change(cut) };
  },
});
const withParts = (change) => withCut((cut) => ({ parts: (cell) => change(cut.parts(cell)) }));
const withBoundaries = (change) =>
  withParts((parts) =>
    parts.map((part) => ({
      ...part,
      boundaries: part.boundaries.map((rule) => {
        const { names, points, weights, normals, speeds } = rule;
        return { names, points, weights, normals, speeds, ...change(rule) };
      }),
    })),
  );
const negated = (values) => values.map((value) => -value);

const lowDegree = { cut: (mesh, solid) => sound.cut(mesh, solid, 0) };
const dropsSlivers = withParts((parts) => parts.filter(({ volume }) => volume > 1e-4));
const ignoresWalls = withCut((cut) => ({
  contacts: (cell, face) =>
    cut.contacts(cell, face).map((contact) => ({ ...contact, neighbourPart: 0 })),
}));

test.each([
  ['too low a degree', lowDegree, undefined, 'exactness', /exact to their degree/],
  [
    'speeds of the wrong sign',
    withBoundaries(({ speeds }) => ({ speeds: negated(speeds) })),
    undefined,
    'curved',
    /speeds/,
  ],
  ['dropping slivers', dropsSlivers, ['partition'], 'partition', /miss filling/],
  [
    'inward normals',
    withBoundaries(({ normals }) => ({ normals: negated(normals) })),
    undefined,
    'divergence',
    /outwards/,
  ],
  ['contacts across a wall', ignoresWalls, undefined, 'wall', /joins the two sides/],
])('%s fails', (_, quadrature, only, property, reason) =>
  expectFailure(checkQuadrature(quadrature, { only }), property, reason),
);
