import {
  inputError,
  type Expression,
  type Integral,
  type Measure,
  type Phase,
} from '@slabwise/core';
import { sum } from '@slabwise/expression';
import { toExpression, type Scalar } from './algebra.js';

export const cells: Measure = { kind: 'cells' };

/** The faces between cells, within the domain. See `jump` and `mean`. */
export const faces: Measure = { kind: 'faces' };

/** Where the domain meets the rest of the mesh. The fields of both phases have values there. */
export const interfaces: Measure = { kind: 'interface' };

/** The boundary that has one of the names `on`, and none of the names `except`. */
export function boundary(
  on: string | readonly string[] = 'all',
  except: readonly string[] = [],
): Measure {
  return { kind: 'boundary', on: typeof on === 'string' ? [on] : on, except };
}

/** The same cells, faces or boundary, but of the given phase. */
export function inPhase(phase: Phase, measure: Measure): Measure {
  if (measure.kind !== 'interface') return { ...measure, phase };
  throw inputError('the interface belongs to both phases. Use interfaces without inPhase.');
}

/** The integral of a sum of terms. */
export function integral(measure: Measure, ...terms: Scalar[]): Integral {
  if (typeof measure?.kind !== 'string' || !KINDS.includes(measure.kind)) {
    throw inputError(
      'an integral starts with its measure: cells, faces, interfaces or boundary(...).',
    );
  }
  return { measure, integrand: sum(...terms.map(toExpression)) };
}

const KINDS: readonly string[] = ['cells', 'faces', 'interface', 'boundary'];

/** What a quadrature rule lies on. A stretch of boundary has names. */
export interface Site {
  readonly kind: Measure['kind'];
  readonly phase?: Phase;
  readonly names?: readonly string[];
}

export function phaseOf(item: { readonly phase?: Phase } | Measure): Phase {
  return ('phase' in item && item.phase) || 'inside';
}

export function covers(measure: Measure, site: Site): boolean {
  if (measure.kind !== site.kind || phaseOf(measure) !== phaseOf(site)) return false;
  const isNamed = (name: string): boolean => site.names!.includes(name);
  return measure.kind !== 'boundary' || (measure.on.some(isNamed) && !measure.except.some(isNamed));
}

/** An integral, perhaps over only that part of its measure which also has a name. */
export interface NamedIntegral extends Integral {
  readonly within?: string;
}

/** Where an integral or a requirement applies. */
export type Extent = Pick<NamedIntegral, 'measure' | 'within'>;

export function appliesAt({ measure, within }: Extent, site: Site): boolean {
  return covers(measure, site) && (within === undefined || !!site.names?.includes(within));
}

/** The sum of the integrands that apply at a site. */
export function integrandAt(integrals: readonly NamedIntegral[], site: Site): Expression {
  return sum(
    ...integrals.filter((term) => appliesAt(term, site)).map(({ integrand }) => integrand),
  );
}
