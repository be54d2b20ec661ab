import {
  inputError,
  unknownName,
  type Equation,
  type EquationSetting,
  type Expression,
  type Field,
  type Formula,
  type Measure,
  type Phase,
  type WeakForm,
} from '@slabwise/core';
import { constant, formula, substitute, variable } from '@slabwise/expression';
import { add, divide, times, toExpression, type Scalar } from './algebra.js';
import { calculus, type Calculus } from './calculus.js';
import { checkField } from './check-form.js';
import { phaseOf } from './measures.js';
import { COORDINATES, NORMALS, SPEED, symbolVariable, type FieldSymbol } from './symbols.js';

export interface FieldOptions<Value, Unknown> {
  /** The default is the space's. */
  readonly order?: number;
  /** Where it lives. The default is `inside`, the domain. */
  readonly phase?: Phase;
  /** The default is zero. In a steady nonlinear problem it is the first guess. */
  readonly initial?: Value;
  /** A known solution, which turns on the error norms. */
  readonly exact?: Value;
  /** The size of a ghost penalty, in the units of a diffusion. The default is 1 + h^2/tau. A function gets the field, as it was before the slab. */
  readonly weight?: Scalar | ((field: Unknown) => Scalar);
  /** The key of its error in a result, unless it is the first field. The default is its name. */
  readonly errorName?: string;
  /** For a scalar that the form fixes only up to a constant, the boundaries that fix its level, if any. */
  readonly anchors?: readonly Measure[];
}

const FIELD_OPTIONS: readonly string[] = [
  'order',
  'phase',
  'initial',
  'exact',
  'weight',
  'errorName',
  'anchors',
] satisfies (keyof FieldOptions<unknown, unknown>)[];

export interface FormContext extends EquationSetting, Calculus {
  /** The outward unit normal on a boundary. On a face, it points from the near side to the far one, and on the interface outwards. */
  readonly n: Expression[];
  /** How fast the boundary moves along n. */
  readonly speed: Expression;
  /** The cell's shortest edge. On a face, the smaller of the two cells'. */
  readonly h: Expression;
  /** The length of the slab; Infinity in a steady problem. */
  readonly tau: Expression;
  /** Declares a scalar unknown, and gives it with its test function. */
  field(name: string, options?: FieldOptions<Formula, Expression>): [Expression, Expression];
  /** Declares an unknown with one component per dimension. */
  vectorField(
    name: string,
    options?: Omit<FieldOptions<readonly Formula[], Expression[]>, 'anchors'>,
  ): [Expression[], Expression[]];
  /** Turns text or a function of x, y, z, t into a scalar. Text may also use the names of some `terms`. */
  formula(input: Formula, terms?: Readonly<Record<string, Scalar>>): Expression;
}

/** An equation from its weak form: integrals that sum to zero for every test function. */
export function defineEquation(
  write: (context: FormContext) => Omit<WeakForm, 'fields'>,
): Equation {
  return {
    form(setting) {
      const fields: Field[] = [];
      const parts = write(createContext(setting, fields));
      if (!fields.some((field) => phaseOf(field) === 'inside'))
        throw inputError('an equation needs an unknown in the domain. Declare one with field().');
      if (!Array.isArray(parts?.residual))
        throw inputError('an equation must return { residual: [...] }, a list of integrals.');
      const stray = parts.residual.findIndex((term) => !term?.measure);
      if (stray >= 0)
        throw inputError(
          `entry ${stray} of residual is not an integral. Wrap it in integral(measure, ...), or spread a list.`,
        );
      return { ...parts, fields };
    },
  };
}

/** The components of a field, or of its test function. */
export function fieldComponents(
  { name, phase = 'inside', components }: Pick<Field, 'name' | 'phase' | 'components'>,
  dimension: number,
  role: FieldSymbol['role'] = 'trial',
): Expression[] {
  const derivative = Array.from({ length: dimension }, () => 0);
  return Array.from({ length: components }, (_, component) =>
    symbolVariable({ role, field: name, phase, component, side: 0, rate: false, derivative }),
  );
}

function createContext(setting: EquationSetting, fields: Field[]): FormContext {
  const { dimension, steady } = setting;
  const [h, tau] = [variable('h'), variable('tau')];
  const parse = (input: Formula, terms: Readonly<Record<string, Scalar>> = {}): Expression => {
    const names = [...COORDINATES.slice(0, dimension), 't', ...Object.keys(terms)];
    return substitute(typeof input === 'object' ? input : formula(input, names), (name) =>
      Object.hasOwn(terms, name) ? toExpression(terms[name]) : undefined,
    );
  };

  const declare = (
    name: string,
    components: number,
    options: FieldOptions<readonly Formula[], Expression[]>,
  ): [Expression[], Expression[]] => {
    const { phase = 'inside', order = setting.order, errorName, anchors } = options;
    checkField({ name, phase, components }, fields);
    const unknown = Object.keys(options).find((key) => !FIELD_OPTIONS.includes(key));
    if (unknown) throw inputError(unknownName('option of a field', unknown, FIELD_OPTIONS));
    if ([options.initial, options.exact].some((list) => list && list.length !== components)) {
      throw inputError(`the initial and exact values of "${name}" need ${components} components.`);
    }
    const trial = fieldComponents({ name, phase, components }, dimension);
    const { weight = add(1, divide(times(h, h), tau)) } = options;
    const exact = options.exact?.map((input) => parse(input));
    const field: Field = {
      name,
      phase,
      components,
      order,
      weight: toExpression(typeof weight === 'function' ? weight(trial) : weight),
      initial: options.initial?.map((input) => parse(input)) ?? exact,
      exact,
      errorName,
      anchors,
    };
    fields.push(field);
    return [trial, fieldComponents(field, dimension, 'test')];
  };

  return {
    ...setting,
    ...calculus(dimension, steady),
    n: NORMALS.slice(0, dimension).map((name) => variable(name)),
    speed: steady ? constant(0) : variable(SPEED),
    h,
    tau,
    field(name, options = {}) {
      const { weight } = options;
      const [[trial], [test]] = declare(name, 1, {
        ...options,
        weight: typeof weight === 'function' ? ([field]) => weight(field) : weight,
        initial: listOf(options.initial),
        exact: listOf(options.exact),
      });
      return [trial, test];
    },
    vectorField: (name, options = {}) => declare(name, dimension, options),
    formula: parse,
  };
}

function listOf(value: Formula | undefined): Formula[] | undefined {
  return value === undefined ? undefined : [value];
}
