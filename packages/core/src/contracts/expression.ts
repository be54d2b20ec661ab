/** Comparisons and logic give 1 or 0. `?:` takes a condition and two branches. */
// prettier-ignore
export type Operator =
  | '+' | '-' | '*' | '/' | '^' | 'negate'
  | '<' | '<=' | '>' | '>=' | '==' | '!=' | '&&' | '||' | '!' | '?:'
  | 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'atan2' | 'sinh' | 'cosh' | 'tanh'
  | 'exp' | 'log' | 'sqrt' | 'abs' | 'sign' | 'min' | 'max' | 'floor' | 'erf';

/** A scalar formula as an immutable tree. Subtrees may be shared. */
export type Expression =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly name: string }
  | {
      readonly kind: 'operation';
      readonly operator: Operator;
      readonly operands: readonly Expression[];
    }
  | {
      /** A JavaScript function of its operands' values. Its derivatives are finite differences. */
      readonly kind: 'external';
      readonly evaluate: (...values: number[]) => number;
      readonly operands: readonly Expression[];
      /** For each operand, a distance over which the function changes little. */
      readonly scales: readonly number[];
    };

/** A plain function in place of a formula. In 2D, `z` is 0. Only a coefficient may read the solution `u`. */
export type PointFunction = (at: {
  x: number;
  y: number;
  z: number;
  t: number;
  readonly u: number;
}) => number;

/** Whatever may stand for a scalar: a number, formula text, a function, or a tree. */
export type Formula = number | string | PointFunction | Expression;
