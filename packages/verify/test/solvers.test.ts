import { autoSolver, directSolver, gmresSolver, smearsSolver } from '@slabwise/solvers';
import { checkSolver } from '@slabwise/verify';
import { test } from 'vitest';
import { expectFailure, expectPass, ONCE } from './support.js';

test.each([
  ['direct', directSolver()],
  ['gmres', gmresSolver()],
  ['auto', autoSolver()],
])('%s passes', (_, solver) =>
  expectPass(checkSolver(solver, { ...ONCE, cellShapes: ['cube'] }), 4),
);
test('smears passes on separable systems', () =>
  expectPass(checkSolver(smearsSolver(), { ...ONCE, dimensions: [2], systems: 'separable' }), 3));

const direct = directSolver();
const withSolve = (wrap) => ({
  async prepare(system, warn) {
    const { solve, release } = await direct.prepare(system, warn);
    return { solve: wrap(solve), release };
  },
});
const zeros = (load) => ({ solution: new Float64Array(load.length), iterations: 0 });

const singlePrecision = withSolve((solve) => (load) => ({
  solution: solve(load).solution.map(Math.fround),
  iterations: 0,
}));
const absoluteTolerance = withSolve(
  (solve) => (load) => (Math.hypot(...load) < 1e-14 ? zeros(load) : solve(load)),
);
const oneBuffer = withSolve((solve) => {
  let buffer;
  return (load) => {
    (buffer ??= new Float64Array(load.length)).set(solve(load).solution);
    return { solution: buffer, iterations: 0 };
  };
});
const trustsGuess = withSolve(
  (solve) => (load, guess) => (guess ? { solution: guess, iterations: 0 } : solve(load)),
);
const hidesFailure = {
  prepare(system, warn) {
    try {
      return direct.prepare(system, warn);
    } catch {
      return { solve: zeros };
    }
  },
};

test.each([
  ['single precision', singlePrecision, 'residual', /the residual is/],
  ['an absolute tolerance', absoluteTolerance, 'scale', /multiplied by 1.00e-20/],
  ['one buffer for all solutions', oneBuffer, 'reuse', /overwrites/],
  ['trusting the guess', trustsGuess, 'reuse', /from a guess/],
  ['hiding a singular matrix', hidesFailure, 'singular', /gets an answer/],
])('%s fails', (_, solver, property, reason) =>
  expectFailure(checkSolver(solver, ONCE), property, reason),
);
