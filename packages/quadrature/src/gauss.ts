import { inputError, type Rule } from '@slabwise/core';

const MOST_POINTS = 200;
const MOST_NEWTON_STEPS = 60;
const rules = /* @__PURE__ */ new Map<number, Rule>();

/** The Gauss-Legendre rule on [0, 1], exact to degree 2 count - 1. It is shared: do not write to it. */
export function gaussRule(count: number): Rule {
  return jacobiRule(count, 0);
}

/** The Gauss rule on [0, 1] for the weight (1 - x)^power, where the power is 0, 1 or 2. */
export function jacobiRule(count: number, power: number): Rule {
  checkCount(count, 1);
  let rule = rules.get(3 * count + power);
  if (!rule) {
    const roots = jacobiRoots(count, power, 0);
    const slope = (x: number): number =>
      ((count + power + 1) / 2) * jacobi(count - 1, power + 1, 1, x);
    rule = {
      points: Float64Array.from(roots, (x) => (1 + x) / 2),
      weights: Float64Array.from(roots, (x) => 1 / ((1 - x) * (1 + x) * slope(x) ** 2)),
    };
    rules.set(3 * count + power, rule);
  }
  return rule;
}

/** The Gauss-Lobatto points on [0, 1], ascending, with both ends. */
export function lobattoPoints(count: number): Float64Array {
  checkCount(count, 2);
  return Float64Array.from([-1, ...jacobiRoots(count - 2, 1, 1), 1], (x) => (1 + x) / 2);
}

function checkCount(count: number, least: number): void {
  if (!Number.isInteger(count) || count < least || count > MOST_POINTS) {
    throw inputError(`a rule takes from ${least} to ${MOST_POINTS} points, not ${count}.`);
  }
}

/** The Jacobi polynomial for the weight (1 - x)^a (1 + x)^b on [-1, 1]. */
function jacobi(degree: number, a: number, b: number, x: number): number {
  if (degree === 0) return 1;
  let before = 1;
  let value = (a - b + (a + b + 2) * x) / 2;
  for (let n = 2; n <= degree; n++) {
    const sum = 2 * n + a + b;
    const next =
      (sum - 1) * (sum * (sum - 2) * x + a * a - b * b) * value -
      2 * (n + a - 1) * (n + b - 1) * sum * before;
    before = value;
    value = next / (2 * n * (n + a + b) * (sum - 2));
  }
  return value;
}

/** Newton's method from the right of all remaining roots falls monotonically to the largest. */
function jacobiRoots(degree: number, a: number, b: number): number[] {
  const roots: number[] = [];
  let x = 1;
  while (roots.length < degree) {
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      const value = jacobi(degree, a, b, x);
      const slope = ((degree + a + b + 1) / 2) * jacobi(degree - 1, a + 1, b + 1, x);
      const deflation = roots.reduce((sum, root) => sum + 1 / (x - root), 0);
      const change = value / (slope - value * deflation);
      x -= change;
      if (Math.abs(change) <= Number.EPSILON) break;
    }
    roots.unshift(x);
    x -= 0.1 / degree ** 2;
  }
  return a === b ? roots.map((root, index) => (root - roots[degree - 1 - index]) / 2) : roots;
}
