import type { CutQuadrature } from '@slabwise/core';
import fc from 'fast-check';
import { figure } from '../failure.js';
import { meshes, unitMesh } from '../generators/meshes.js';
import { decimals, filled, linearInTime, listOf } from '../generators/numbers.js';
import { monomials, monomialText } from '../generators/polynomials.js';
import { property, type Property } from '../property.js';
import { cutScene, integrate, sumOver } from './integrals.js';

/** The share of an integral that round-off may cost. */
const ROUND_OFF = 1e-10;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Dirichlet's integral of a monomial over the corner x >= 0, normal . x <= reach. */
function cornerIntegral(
  powers: readonly number[],
  normal: readonly number[],
  reach: number,
): number {
  const product = powers.reduce(
    (total, power, axis) => total * factorial(power) * (reach / normal[axis]) ** (power + 1),
    1,
  );
  return product / factorial(sumOver(powers, (power) => power + 1));
}

export function exactness(quadrature: CutQuadrature): Property {
  return property({
    runs: [20, 4],
    cases: (setting) =>
      fc.integer({ min: 1, max: 6 }).chain((degree) =>
        fc
          .tuple(
            meshes(setting),
            decimals(0.1, 1),
            listOf(setting.dimension - 1, decimals(1, 3, 1)),
            monomials({ ...setting, degree }),
          )
          .map(([mesh, reach, tilt, powers]) => {
            const halfspace = { point: [reach, ...filled(tilt.length, 0)], normal: [1, ...tilt] };
            return { mesh, domain: { halfspace }, degree, powers };
          }),
      ),
    judge(scene) {
      const {
        powers,
        domain: { halfspace },
      } = scene;
      const found = sumOver(cutScene(quadrature, scene).parts, ({ rule }) =>
        integrate(rule, (point) =>
          powers.reduce((total, power, axis) => total * point[axis] ** power, 1),
        ),
      );
      const due = cornerIntegral(powers, halfspace.normal, halfspace.point[0]);
      if (Math.abs(found / due - 1) <= ROUND_OFF) return undefined;
      return `the integral of ${monomialText(powers) || 1} is off by ${figure(found / due - 1)} of itself. Behind a flat boundary, rules must be exact to their degree.`;
    },
  });
}

const CURVED_DEGREE = 6;

/** A ball that drifts along x and grows. The rules must be accurate to (h / r)^degree. */
export function curved(quadrature: CutQuadrature): Property {
  return property({
    runs: [6, 1],
    cases: (setting) =>
      fc
        .tuple(
          listOf(setting.dimension, decimals(0.45, 0.55)),
          decimals(0.35, 0.44),
          decimals(0.1, 1, 1),
        )
        .map(([centre, radius, speed]) => {
          const ball = {
            center: [linearInTime(centre[0], speed), ...centre.slice(1)],
            radius: linearInTime(radius, speed),
          };
          const mesh = unitMesh(setting, setting.dimension === 2 ? 16 : 6);
          return {
            scene: { mesh, domain: { ball }, degree: CURVED_DEGREE },
            centre,
            radius,
            speed,
          };
        }),
    show: ({ scene }) => scene,
    judge({ scene, centre, radius, speed }) {
      const { cut, parts } = cutScene(quadrature, scene);
      const dimension = centre.length;
      const area = 2 * (dimension - 1) * Math.PI * radius ** (dimension - 1);
      const volume = (area * radius) / dimension;
      const rules = parts.flatMap(({ boundaries }) =>
        boundaries.filter(({ names }) => names.includes('all')),
      );
      const measures: [string, number, number][] = [
        ['the volume', sumOver(parts, ({ rule }) => integrate(rule, () => 1)), volume],
        ['the boundary named "all"', sumOver(rules, (rule) => integrate(rule, () => 1)), area],
        [
          'the integral of the speeds',
          sumOver(rules, (rule) => integrate(rule, (_, k) => rule.speeds[k])),
          speed * area,
        ],
        [
          'the first moment of the speeds',
          sumOver(rules, (rule) => integrate(rule, ([x], k) => (x - centre[0]) * rule.speeds[k])),
          speed * volume,
        ],
      ];
      const allowed = (cut.mesh.cellSize / radius) ** CURVED_DEGREE;
      for (const [name, found, due] of measures) {
        if (!(Math.abs(found / due - 1) <= allowed))
          return `on a ball, ${name} is off by ${figure(found / due - 1)} of itself, where order ${CURVED_DEGREE} allows ${figure(allowed)}.`;
      }
      return undefined;
    },
  });
}
