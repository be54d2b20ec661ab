import { inputError, type CellShape, type Rule } from '@slabwise/core';
import { jacobiRule } from './gauss.js';

const rules = /* @__PURE__ */ new Map<string, Rule>();

/**
 * A rule on the reference cell with floor(degree / 2) + 1 points a direction, first axis fastest.
 * It is exact for Q_degree on a cube and P_degree on a simplex. It is shared: do not write to it.
 */
export function referenceRule(cellShape: CellShape, dimension: number, degree: number): Rule {
  const count = Math.floor(degree / 2) + 1;
  const key = `${cellShape} ${dimension} ${count}`;
  let rule = rules.get(key);
  if (!rule) rules.set(key, (rule = productRule(cellShape === 'simplex', dimension, count)));
  return rule;
}

/** A simplex is a cube in which each axis shrinks the ones before it. */
function productRule(collapsed: boolean, dimension: number, count: number): Rule {
  if (![0, 1, 2, 3].includes(dimension)) {
    throw inputError(`a reference cell has at most 3 dimensions, not ${dimension}.`);
  }
  const lines = Array.from({ length: dimension }, (_, axis) =>
    jacobiRule(count, collapsed ? axis : 0),
  );
  const weights = new Float64Array(count ** dimension).fill(1);
  const points = new Float64Array(dimension * weights.length);
  for (let index = 0; index < weights.length; index++) {
    let scale = 1;
    for (let axis = dimension - 1; axis >= 0; axis--) {
      const node = Math.floor(index / count ** axis) % count;
      points[index * dimension + axis] = scale * lines[axis].points[node];
      weights[index] *= lines[axis].weights[node];
      if (collapsed) scale *= 1 - lines[axis].points[node];
    }
  }
  return { points, weights };
}
