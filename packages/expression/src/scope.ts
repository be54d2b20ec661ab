import { inputError, unknownName, type Expression, type Formula } from '@slabwise/core';
import { constant, variable } from './build.js';
import { checkTree } from './check.js';
import { atKey, orderDefinitions, VARIABLES } from './definitions.js';
import { COORDINATES, fromPointFunction, type Scales } from './point-function.js';
import { parse } from './text/parse.js';
import { errorAt, quote, tokenise } from './text/tokens.js';
import { substitute, variablesOf } from './traverse.js';

export interface ScopeContext extends Scales {
  readonly dimension: number;
}

/** Reads formulas that may use some named definitions. */
export interface Scope {
  /** The tree, with names expanded. It is an input error if it needs any other variable. */
  formula(input: Formula, variables: readonly string[]): Expression;
}

/** Suits plain functions whose features are about 1 in size and in duration. */
const DEFAULT_CONTEXT: ScopeContext = { dimension: 3, lengthScale: 1 / 16, timeScale: 1 / 16 };

interface Vocabulary {
  readonly context: ScopeContext;
  readonly nameToMeaning: ReadonlyMap<string, Expression>;
  readonly variables: readonly string[];
  /** What a plain function is given. */
  readonly coordinates: readonly string[];
}

/** Reads a formula that uses no definitions. */
export function formula(input: Formula, variables: readonly string[] = COORDINATES): Expression {
  const nameToMeaning = new Map<string, Expression>();
  return read(input, {
    context: DEFAULT_CONTEXT,
    nameToMeaning,
    variables,
    coordinates: variables,
  });
}

/**
 * Definitions may use x, y, z, t, u and each other, in any order. All are checked here, and an
 * error in one has its name as the path.
 */
export function createScope(
  definitions: Readonly<Record<string, Formula>>,
  context: ScopeContext,
): Scope {
  const ordered = orderDefinitions(definitions);
  const names = ordered.map(({ name }) => name);
  const hasFunctions = ordered.some(({ input }) => typeof input === 'function');
  const expansions = new Map<string, Map<string, Expression>>();
  const existing = (variables: readonly string[]): readonly string[] =>
    context.dimension < 3 ? variables.filter((name) => name !== 'z') : variables;

  /** A definition that is a plain function depends on whichever coordinates its user allows. */
  function expand(coordinates: readonly string[]): ReadonlyMap<string, Expression> {
    const given = VARIABLES.filter((name) => hasFunctions && coordinates.includes(name)).join();
    if (!expansions.has(given)) {
      const nameToMeaning = new Map<string, Expression>();
      const vocabulary = {
        context,
        nameToMeaning,
        variables: VARIABLES,
        coordinates: given ? coordinates : existing(COORDINATES),
      };
      for (const { key, name, input } of ordered) {
        const meaning = atKey(key, () => read(input, vocabulary, names));
        nameToMeaning.set(name, meaning);
      }
      expansions.set(given, nameToMeaning);
    }
    return expansions.get(given)!;
  }

  expand(existing(COORDINATES));
  return {
    formula(input: Formula, allowed: readonly string[]): Expression {
      const variables = existing(allowed);
      const nameToMeaning = expand(variables);
      return read(input, { context, nameToMeaning, variables, coordinates: variables });
    },
  };
}

function read(input: Formula, vocabulary: Vocabulary, defined?: readonly string[]): Expression {
  const { context, nameToMeaning, variables, coordinates } = vocabulary;
  if (typeof input === 'number') return checkTree(constant(input));
  if (typeof input === 'function') return checkTree(fromPointFunction(input, coordinates, context));
  const known = (): string[] => [...variables, ...(defined ?? nameToMeaning.keys()), 'pi', 'e'];
  if (typeof input === 'string') {
    const tree = parse(tokenise(input), {
      known,
      resolve: ({ text, column }) => resolve(text, vocabulary, (why) => errorAt(column, why)),
    });
    return checkTree(tree);
  }
  const tree = substitute(checkTree(input), (name) => {
    const meaning = resolve(name, vocabulary, inputError);
    if (!meaning) throw inputError(unknownName('name', name, known()));
    return meaning.kind === 'variable' && meaning.name === name ? undefined : meaning;
  });
  return checkTree(tree);
}

function resolve(
  name: string,
  { context, nameToMeaning, variables }: Vocabulary,
  refusal: (message: string) => Error,
): Expression | undefined {
  const definition = nameToMeaning.get(name);
  if (!definition) {
    if (variables.includes(name)) return variable(name);
    if (name === 'pi' || name === 'e') return constant(name === 'pi' ? Math.PI : Math.E);
    if (!VARIABLES.includes(name)) return undefined;
  }
  const needed = definition ? [...variablesOf(definition)] : [name];
  const banned = needed.find((other) => !variables.includes(other));
  if (banned === undefined) return definition;
  const subject = definition ? `${quote(name)} depends on ${banned}, which` : banned;
  if (banned === 'z' && context.dimension < 3) {
    throw refusal(`${subject} does not exist in 2D. Remove it, or give the mesh three dimensions.`);
  }
  const cure = variables.length ? `may use only ${variables.join(', ')}` : 'must be a constant';
  throw refusal(`${subject} is not allowed here. This formula ${cure}.`);
}
