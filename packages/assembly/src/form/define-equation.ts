import {
  inputError,
  type Equation,
  type EquationSetting,
  type Expression,
  type Field,
  type Formula,
  type WeakForm,
} from '@slabwise/core';
import { constant, formula, variable } from '@slabwise/expression';
import { add, divide, times, toExpression, type Scalar } from './algebra.js';
import { calculus, type Calculus } from './calculus.js';
import { COORDINATES, NORMALS, SPEED, symbolVariable, type FieldSymbol } from './symbols.js';

export interface FieldOptions<Value> {
  /** The default is the space's. */
  readonly order?: number;
  /** The default is zero. */
  readonly initial?: Value;
  /** A known solution, which turns on the error norms. */
  readonly exact?: Value;
  /** The size of a ghost penalty, in the units of a diffusion. The default is 1 + h^2/tau. */
  readonly weight?: Scalar;
}

export interface FormContext extends EquationSetting, Calculus {
  /** The outward unit normal on a boundary. On a face, it points from the near side to the far one. */
  readonly n: Expression[];
  /** How fast the boundary moves along n. */
  readonly speed: Expression;
  /** The cell's shortest edge. On a face, the smaller of the two cells'. */
  readonly h: Expression;
  /** The length of the slab; Infinity in a steady problem. */
  readonly tau: Expression;
  /** Declares a scalar unknown, and gives it with its test function. */
  field(name: string, options?: FieldOptions<Formula>): [Expression, Expression];
  /** Declares an unknown with one component per dimension. */
  vectorField(
    name: string,
    options?: FieldOptions<readonly Formula[]>,
  ): [Expression[], Expression[]];
  /** Turns text or a function of x, y, z, t into a scalar. */
  formula(input: Formula): Expression;
}

/** An equation from its weak form: integrals that sum to zero for every test function. */
export function defineEquation(
  write: (context: FormContext) => Omit<WeakForm, 'fields'>,
): Equation {
  return {
    form(setting) {
      const fields: Field[] = [];
      const parts = write(createContext(setting, fields));
      if (fields.length === 0)
        throw inputError('an equation needs an unknown. Declare one with field().');
      return { ...parts, fields };
    },
  };
}

/** The components of a field, or of its test function. */
export function fieldComponents(
  { name, components }: Field,
  dimension: number,
  role: FieldSymbol['role'] = 'trial',
): Expression[] {
  const derivative = Array.from({ length: dimension }, () => 0);
  return Array.from({ length: components }, (_, component) =>
    symbolVariable({ role, field: name, component, side: 0, rate: false, derivative }),
  );
}

function createContext(setting: EquationSetting, fields: Field[]): FormContext {
  const { dimension, steady } = setting;
  const [h, tau] = [variable('h'), variable('tau')];
  const parse = (input: Formula): Expression =>
    typeof input === 'object' ? input : formula(input, [...COORDINATES.slice(0, dimension), 't']);

  const declare = (
    name: string,
    components: number,
    options: FieldOptions<readonly Formula[]>,
  ): [Expression[], Expression[]] => {
    if (fields.some((field) => field.name === name))
      throw inputError(`two fields are named "${name}". Rename one.`);
    if ([options.initial, options.exact].some((list) => list && list.length !== components)) {
      throw inputError(`the initial and exact values of "${name}" need ${components} components.`);
    }
    const exact = options.exact?.map(parse);
    const field: Field = {
      name,
      components,
      order: options.order ?? setting.order,
      weight: toExpression(options.weight ?? add(1, divide(times(h, h), tau))),
      initial: options.initial?.map(parse) ?? exact,
      exact,
    };
    fields.push(field);
    return [fieldComponents(field, dimension), fieldComponents(field, dimension, 'test')];
  };

  return {
    ...setting,
    ...calculus(dimension, steady),
    n: NORMALS.slice(0, dimension).map((name) => variable(name)),
    speed: steady ? constant(0) : variable(SPEED),
    h,
    tau,
    field(name, options = {}) {
      const [[trial], [test]] = declare(name, 1, {
        ...options,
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
