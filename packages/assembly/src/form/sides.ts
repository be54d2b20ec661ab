import { inputError } from '@slabwise/core';
import { substitute, variable } from '@slabwise/expression';
import { add, divide, entrywise, subtract, times, type Like, type Tensor } from './algebra.js';
import { COORDINATES, NORMALS, parseSymbol, symbolVariable } from './symbols.js';

/** A side's coefficients are taken this share of a cell off the face, since they may jump on it. */
const STEP_ASIDE = 1e-9;

function onSide(tensor: Tensor, side: 0 | 1): Tensor {
  return entrywise([tensor], (entry) =>
    substitute(entry, (name) => {
      const axis = COORDINATES.indexOf(name);
      if (axis >= 0)
        return add(
          variable(name),
          times((2 * side - 1) * STEP_ASIDE, variable('h'), variable(NORMALS[axis])),
        );
      const symbol = parseSymbol(name);
      if (symbol?.side) throw inputError('jump and mean cannot be nested.');
      return symbol && symbolVariable({ ...symbol, side });
    }),
  );
}

/** On a face: the value on the near side, less that on the side that n points to. */
export function jump<T extends Tensor>(tensor: T): Like<T> {
  return subtract(onSide(tensor, 0), onSide(tensor, 1)) as Like<T>;
}

/** On a face: the mean of the two sides. n is the same on both. */
export function mean<T extends Tensor>(tensor: T): Like<T> {
  return divide(add(onSide(tensor, 0), onSide(tensor, 1)) as Tensor, 2) as Like<T>;
}
