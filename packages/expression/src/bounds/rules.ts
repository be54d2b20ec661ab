import type { Operator } from '@slabwise/core';
import { operatorRule } from '../operators.js';
import { divide, multiply, power } from './arithmetic.js';
import {
  doubt,
  farthest,
  MAY_BE_UNDEFINED,
  MAY_JUMP,
  nearest,
  store,
  storeHull,
  storeUndefined,
  type IntervalRule,
  type Registers,
} from './registers.js';
import { angle, tangent, wave } from './trigonometry.js';

function storeTruth(r: Registers, out: number, always: boolean, never: boolean): void {
  if (!always && !never) doubt(r, MAY_JUMP);
  store(r, out, always ? 1 : 0, never ? 0 : 1);
}

const isTrue = (r: Registers, a: number): boolean => nearest(r, a) > 0;
const isFalse = (r: Registers, a: number): boolean => farthest(r, a) === 0;
const equal = (r: Registers, a: number, b: number): boolean =>
  r[a] === r[b + 1] && r[b] === r[a + 1];
const apart = (r: Registers, a: number, b: number): boolean => r[a] > r[b + 1] || r[b] > r[a + 1];

function choose(r: Registers, out: number, condition: number, a: number, b: number): void {
  if (isTrue(r, condition)) return store(r, out, r[a], r[a + 1]);
  if (isFalse(r, condition)) return store(r, out, r[b], r[b + 1]);
  doubt(r, MAY_JUMP);
  storeHull(r, out, r[a], r[a + 1], r[b], r[b + 1]);
}

/** A monotone function that is defined from `start` to `end`. */
function monotone(evaluate: (x: number) => number, start: number, end: number): IntervalRule {
  return (r, out, a) => {
    if (r[a + 1] < start || r[a] > end) return storeUndefined(r, out);
    if (r[a] < start || r[a + 1] > end) doubt(r, MAY_BE_UNDEFINED);
    storeHull(r, out, evaluate(Math.max(r[a], start)), evaluate(Math.min(r[a + 1], end)));
  };
}

function staircase(evaluate: (x: number) => number): IntervalRule {
  return (r, out, a) => {
    store(r, out, evaluate(r[a]), evaluate(r[a + 1]));
    if (r[out] !== r[out + 1]) doubt(r, MAY_JUMP);
  };
}

const RULES: Readonly<Partial<Record<Operator, IntervalRule>>> = {
  '+': (r, out, a, b) => store(r, out, r[a] + r[b], r[a + 1] + r[b + 1]),
  '-': (r, out, a, b) => store(r, out, r[a] - r[b + 1], r[a + 1] - r[b]),
  '*': multiply,
  '/': divide,
  '^': power,
  negate: (r, out, a) => store(r, out, -r[a + 1], -r[a]),
  '<': (r, out, a, b) => storeTruth(r, out, r[a + 1] < r[b], r[a] >= r[b + 1]),
  '<=': (r, out, a, b) => storeTruth(r, out, r[a + 1] <= r[b], r[a] > r[b + 1]),
  '>': (r, out, a, b) => storeTruth(r, out, r[b + 1] < r[a], r[b] >= r[a + 1]),
  '>=': (r, out, a, b) => storeTruth(r, out, r[b + 1] <= r[a], r[b] > r[a + 1]),
  '==': (r, out, a, b) => storeTruth(r, out, equal(r, a, b), apart(r, a, b)),
  '!=': (r, out, a, b) => storeTruth(r, out, apart(r, a, b), equal(r, a, b)),
  '&&': (r, out, a, b) =>
    storeTruth(r, out, isTrue(r, a) && isTrue(r, b), isFalse(r, a) || isFalse(r, b)),
  '||': (r, out, a, b) =>
    storeTruth(r, out, isTrue(r, a) || isTrue(r, b), isFalse(r, a) && isFalse(r, b)),
  '!': (r, out, a) => storeTruth(r, out, isFalse(r, a), isTrue(r, a)),
  '?:': choose,
  sin: /* @__PURE__ */ wave(Math.sin, Math.PI / 2),
  cos: /* @__PURE__ */ wave(Math.cos, 0),
  tan: tangent,
  asin: /* @__PURE__ */ monotone(Math.asin, -1, 1),
  acos: /* @__PURE__ */ monotone(Math.acos, -1, 1),
  atan2: angle,
  cosh: (r, out, a) => store(r, out, Math.cosh(nearest(r, a)), Math.cosh(farthest(r, a))),
  log: /* @__PURE__ */ monotone(Math.log, 0, Infinity),
  sqrt: /* @__PURE__ */ monotone(Math.sqrt, 0, Infinity),
  abs: (r, out, a) => store(r, out, nearest(r, a), farthest(r, a)),
  sign: /* @__PURE__ */ staircase(Math.sign),
  floor: /* @__PURE__ */ staircase(Math.floor),
  min: (r, out, a, b) => store(r, out, Math.min(r[a], r[b]), Math.min(r[a + 1], r[b + 1])),
  max: (r, out, a, b) => store(r, out, Math.max(r[a], r[b]), Math.max(r[a + 1], r[b + 1])),
};

export function intervalRule(operator: Operator, operandCount: number): IntervalRule {
  const { evaluate } = operatorRule(operator, operandCount);
  // The rest (atan, sinh, tanh, exp, erf) increase along the whole line.
  return RULES[operator] ?? monotone(evaluate, -Infinity, Infinity);
}
