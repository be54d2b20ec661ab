import type { YAMLError } from 'yaml';

const LONGEST_QUOTED_FORMULA = 200;

export const QUOTE_CONDITIONAL =
  'YAML takes the ":" of a conditional for the end of a key. Put the formula in quotes: "c ? a : b".';

export function quoteLeading(sign: string): string {
  return `YAML gives a leading "${sign}" a meaning of its own. If this is a formula, put it in quotes.`;
}

/** Names the likely slip, where the parser's own words would not. */
export function explainSyntaxError(error: YAMLError, line: string): string {
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return 'this line is indented with a tab, which YAML forbids. Indent with spaces.';
  }
  if (/^ *```/.test(line)) return 'this line is a Markdown fence. Remove it, and the closing one.';
  if (/^ *\/[/*]/.test(line)) return 'a comment starts with #.';
  const unquoted = line.replace(/"[^"]*"|'[^']*'|\s#.*/g, '');
  const question = unquoted.indexOf('?');
  if (question >= 0 && unquoted.includes(':', question)) return QUOTE_CONDITIONAL;
  const sign = /(?:: |[[,]) ?([!*&|>%@`]|- )/.exec(unquoted)?.[1];
  if (sign) return quoteLeading(sign.trim());
  const cure = unquoted.includes(': ', unquoted.indexOf(': ') + 1)
    ? 'Check the brackets and commas, and put text that holds ": " in quotes.'
    : 'Check the indentation, colons, brackets and quotes, here and on the line above.';
  return `this is not valid YAML or JSON (${error.message}). ${cure}`;
}

/**
 * Within [...] and {...} a comma ends a value, even between parentheses. Gives the cure if that
 * cut short the unquoted value from `start` to `end`.
 */
export function explainSplitFormula(text: string, start: number, end: number): string | undefined {
  const open = (depth: number, index: number): number =>
    depth + Number(text[index] === '(') - Number(text[index] === ')');
  let depth = 0;
  for (let index = start; index < end; index++) depth = open(depth, index);
  if (depth <= 0) return undefined;
  let stop = end;
  while (stop < text.length && !'[]{}\n'.includes(text[stop]) && (depth > 0 || text[stop] !== ','))
    depth = open(depth, stop++);
  if (depth > 0) return 'a "(" is never closed. Add the ")", and quote a formula that has commas.';
  const formula = text.slice(start, stop).trim().slice(0, LONGEST_QUOTED_FORMULA);
  return `YAML splits this formula at its comma. Put it in quotes: "${formula}".`;
}
