import type { External } from './build.js';

type Evaluate = External['evaluate'];

/** Central differences of order 6: the weights at 1, 2 and 3 steps from the centre. */
const FIRST_WEIGHTS = [3 / 4, -3 / 20, 1 / 60];
const SECOND_WEIGHTS = [3 / 2, -3 / 20, 1 / 90];
/** Long enough that round-off, which grows as 1 / step^2, leaves second derivatives 8 digits. */
const STEPS_PER_SCALE = 32;

/** One function per derivative lets a kernel see that two uses are the same. */
const functionToPartials = /* @__PURE__ */ new WeakMap<Evaluate, Map<string, Evaluate>>();

/** The derivative of an external in one of its operands. */
export function partialDerivative(node: External, operand: number): External {
  // Adding a power of two is nearly always exact.
  const step = 2 ** Math.round(Math.log2(node.scales[operand] / STEPS_PER_SCALE));
  const key = `${operand} ${step}`;
  const partials = functionToPartials.get(node.evaluate) ?? new Map<string, Evaluate>();
  functionToPartials.set(node.evaluate, partials);
  if (!partials.has(key)) {
    const first = difference(node.evaluate, operand, step, 1);
    partials.set(key, first);
    // Differencing `first` again would take 36 calls, not 7.
    functionToPartials.set(first, new Map([[key, difference(node.evaluate, operand, step, 2)]]));
  }
  return { ...node, evaluate: partials.get(key)! };
}

function difference(evaluate: Evaluate, operand: number, step: number, order: 1 | 2): Evaluate {
  const weights = order === 1 ? FIRST_WEIGHTS : SECOND_WEIGHTS;
  const divisor = step ** order;
  return (...values) => {
    const centre = values[operand];
    const middle = order === 1 ? 0 : evaluate(...values);
    let total = 0;
    for (let k = 1; k <= weights.length; k++) {
      values[operand] = centre + k * step;
      const ahead = evaluate(...values) - middle;
      values[operand] = centre - k * step;
      const behind = evaluate(...values) - middle;
      total += weights[k - 1] * (order === 1 ? ahead - behind : ahead + behind);
    }
    return total / divisor;
  };
}
