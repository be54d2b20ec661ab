import { inputError, isSlabwiseError, type Formula } from '@slabwise/core';
import { checkTree } from './check.js';
import { toPlainText } from './text/characters.js';
import { FUNCTION_NAMES } from './text/functions.js';
import { quote, tokenise } from './text/tokens.js';
import { variablesOf } from './traverse.js';

export const VARIABLES: readonly string[] = ['x', 'y', 'z', 't', 'u'];
const CONSTANT_NAMES = ['pi', '\u03c0', 'e'];
const LONGEST_SHOWN_CYCLE = 12;

export interface Definition {
  /** As it was written. */
  readonly key: string;
  /** As it appears among a formula's tokens. */
  readonly name: string;
  readonly input: Formula;
  readonly uses: readonly string[];
}

/** Runs `action`, and gives its errors the path of a definition. */
export function atKey<Result>(key: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw isSlabwiseError(error) ? Object.assign(error, { path: [key] }) : error;
  }
}

/** Checks the names, and puts each definition after those that it uses. */
export function orderDefinitions(inputs: Readonly<Record<string, Formula>>): Definition[] {
  const waiting = new Map<string, Definition>();
  for (const [key, input] of Object.entries(inputs)) {
    atKey(key, () => {
      const name = checkName(key);
      if (waiting.has(name)) throw inputError(`${quote(name)} is defined twice. Rename one.`);
      waiting.set(name, { key, name, input, uses: namesIn(input) });
    });
  }
  const ordered: Definition[] = [];
  for (const root of waiting.values()) {
    const trail = [root];
    const entered = new Set(trail);
    while (trail.length > 0) {
      const last = trail[trail.length - 1];
      const needed = last.uses.map((name) => waiting.get(name)).find(Boolean);
      if (!needed) {
        waiting.delete(last.name);
        ordered.push(trail.pop()!);
      } else if (entered.has(needed)) {
        refuseCycle(trail.slice(trail.indexOf(needed)));
      } else {
        entered.add(needed);
        trail.push(needed);
      }
    }
  }
  return ordered;
}

function refuseCycle(cycle: readonly Definition[]): never {
  const names = cycle.slice(0, LONGEST_SHOWN_CYCLE).map(({ name }) => name);
  if (cycle.length > names.length) names.push('...');
  throw inputError(
    `${quote(names[0])} is defined in terms of itself, by the cycle ${[...names, names[0]].join(' -> ')}. Define one of these without the next.`,
    { path: [cycle[0].key] },
  );
}

function checkName(key: string): string {
  const name = toPlainText(key).text.trim();
  if (!/^[\p{L}_][\p{L}\p{M}\d_]*$/u.test(name)) {
    throw inputError(
      `${quote(key)} cannot be a name. Start with a letter, and use only letters, digits and _.`,
    );
  }
  if ([VARIABLES, CONSTANT_NAMES, FUNCTION_NAMES].some((names) => names.includes(name))) {
    throw inputError(`${quote(name)} is reserved: formulas already use it. Choose another name.`);
  }
  return name;
}

function namesIn(input: Formula): string[] {
  if (typeof input === 'number' || typeof input === 'function') return [];
  if (typeof input !== 'string') return [...variablesOf(checkTree(input))];
  const tokens = tokenise(input).filter((token) => token.kind === 'name');
  return [...new Set(tokens.map((token) => token.text))];
}
