import { inputError } from '@slabwise/core';
import { substitute } from '@slabwise/expression';
import { add, divide, entrywise, subtract, type Like, type Tensor } from './algebra.js';
import { parseSymbol, symbolVariable } from './symbols.js';

function farSide(tensor: Tensor): Tensor {
  return entrywise([tensor], (entry) =>
    substitute(entry, (name) => {
      const symbol = parseSymbol(name);
      if (symbol?.side) throw inputError('jump and mean cannot be nested.');
      return symbol && symbolVariable({ ...symbol, side: 1 });
    }),
  );
}

/** On a face: the value on the near side, less that on the side that n points to. */
export function jump<T extends Tensor>(tensor: T): Like<T> {
  return subtract(tensor, farSide(tensor) as T);
}

/** On a face: the mean of the two sides. n is the same on both. */
export function mean<T extends Tensor>(tensor: T): Like<T> {
  return divide(add(tensor, farSide(tensor) as T) as Tensor, 2) as Like<T>;
}
