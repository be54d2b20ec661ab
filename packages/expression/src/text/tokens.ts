import { inputError, type SlabwiseError } from '@slabwise/core';
import { toPlainText } from './characters.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly column: number;
}

const LONGEST_FORMULA = 100_000;
const LONGEST_QUOTE = 40;

const TOKEN =
  / +|((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{M}\d_]*)|(\*\*|[<>=!]=|&&|\|\||[-+*/^<>!?:(),])|(.)/gsu;

const CURES: readonly (readonly [string, string])[] = [
  ['.', 'A formula has no objects or members: write sin(x) and pi, with no prefix.'],
  ['"\'`\u2018\u2019\u201c\u201d', 'A formula has no strings. Remove the quotes.'],
  ['[]{}', 'Group with round brackets.'],
  ['=', 'Give only the right-hand side, or write == to compare.'],
  ['&', 'Write && for "and".'],
  ['|', 'Write abs(x) for an absolute value, or || for "or".'],
  ['%', 'Write a - b*floor(a/b) for a remainder.'],
  ['\u221a', 'Write sqrt(x).'],
  ['\u00b0', 'Angles are in radians: multiply degrees by pi/180.'],
  ['\\$', 'Write plain text such as sin(pi*x)/2, not LaTeX.'],
  ['\ufffd', 'The text was damaged by a change of encoding. Type this character again.'],
];

export function errorAt(column: number, message: string): SlabwiseError {
  return inputError(`at column ${column}: ${message}`);
}

export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}

/** The last token is always `end`. */
export function tokenise(formula: string): Token[] {
  if (formula.length > LONGEST_FORMULA) {
    throw inputError(
      `the formula is too long: it has ${formula.length} characters, and the limit is ${LONGEST_FORMULA}. Name its repeated parts under "let".`,
    );
  }
  const { text, columns } = toPlainText(formula);
  const tokens: Token[] = [];
  for (const found of text.matchAll(TOKEN)) {
    const [whole, number, name, symbol, stray] = found;
    const column = columns[found.index];
    if (stray) {
      const cure = CURES.find(([characters]) => characters.includes(stray))?.[1];
      throw errorAt(column, `unexpected ${quote(stray)}. ${cure ?? 'Remove or retype it.'}`);
    }
    if (number) tokens.push({ kind: 'number', text: whole, column });
    else if (name) tokens.push({ kind: 'name', text: whole === '\u03c0' ? 'pi' : whole, column });
    else if (symbol) tokens.push({ kind: 'symbol', text: whole === '**' ? '^' : whole, column });
  }
  tokens.push({ kind: 'end', text: '', column: columns[columns.length - 1] });
  return tokens;
}
