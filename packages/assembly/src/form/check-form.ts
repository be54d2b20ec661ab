import { inputError, unknownName, type Field, type Integral, type WeakForm } from '@slabwise/core';
import { isZero, variablesOf } from '@slabwise/expression';
import { phaseOf } from './measures.js';
import { NORMALS, SPEED, symbolsOf } from './symbols.js';

function refuse(message: string): Error {
  return inputError(message, { path: ['equation'] });
}

/** Checks a new field against those that are declared. */
export function checkField(
  { name, phase, components }: Pick<Field, 'name' | 'phase' | 'components'>,
  fields: readonly Field[],
): void {
  if (phase !== 'inside' && phase !== 'outside')
    throw inputError(unknownName('phase', String(phase), ['inside', 'outside']));
  const namesake = fields.findLast((field) => field.name === name);
  if (fields.some((field) => field.name === name && field.phase === phase))
    throw inputError(`two fields are named "${name}". Rename one.`);
  if (namesake && namesake.components !== components)
    throw inputError(`"${name}" is a scalar in one phase and a vector in the other. Rename one.`);
}

export function hasTwoPhases({ fields }: Pick<WeakForm, 'fields'>): boolean {
  return fields.some((field) => field.phase === 'outside');
}

/** Refuses the mistakes that would otherwise drop a term without a sign. */
export function checkForm(
  form: WeakForm,
  names: { readonly walls: readonly string[]; readonly shapes: readonly string[] },
  continuous: boolean,
): void {
  const { fields, residual, energy = [], force = [], requirements = [] } = form;
  const broken = requirements.find(
    ({ measure, holds, severity }) =>
      measure.kind === 'cells' && severity === 'error' && isZero(holds),
  );
  if (broken) throw inputError(broken.message, { path: broken.path, code: 'equation' });
  const twoPhases = hasTwoPhases(form);
  const known = [...new Set(['all', ...names.walls, ...(twoPhases ? [] : names.shapes)])];
  for (const term of [...residual, ...energy, ...force.flat()]) {
    checkMeasure(term, twoPhases);
    const used =
      term.measure.kind === 'boundary' ? [...term.measure.on, ...term.measure.except] : [];
    const unknown = used.find((name) => !known.includes(name));
    if (unknown === undefined) continue;
    throw refuse(
      names.shapes.includes(unknown)
        ? `"${unknown}" lies between the two phases, so it takes no boundary condition. Name a wall: ${known.join(', ')}.`
        : unknownName('boundary', unknown, known),
    );
  }
  const tests = [
    ...symbolsOf(
      residual.map((term) => term.integrand),
      'test',
    ).values(),
  ];
  const idle = fields.find((field) =>
    tests.every((test) => test.field !== field.name || test.phase !== phaseOf(field)),
  );
  if (idle)
    throw refuse(
      `no term holds the test function of "${idle.name}", so that field has no equation. Add one.`,
    );
  if (!continuous && !residual.some(({ measure }) => measure.kind === 'faces')) {
    throw refuse(
      'the space is discontinuous, but the form has no integral over faces, so nothing couples the cells. Add one, or use a continuous space.',
    );
  }
}

function checkMeasure({ measure, integrand }: Integral, twoPhases: boolean): void {
  if (!twoPhases && (measure.kind === 'interface' || measure.phase === 'outside')) {
    throw refuse(
      "the form integrates over the interface or the outside, but has no field there. Declare one with phase: 'outside', or use boundary().",
    );
  }
  if (
    measure.kind === 'cells' &&
    [...NORMALS, SPEED].some((name) => variablesOf(integrand).has(name))
  ) {
    throw refuse(
      'an integral over cells uses n or speed, which exist only on a boundary. Move that term to one.',
    );
  }
  if (measure.kind === 'interface') return;
  const symbols = [
    ...symbolsOf([integrand], 'trial').values(),
    ...symbolsOf([integrand], 'test').values(),
  ];
  const stray = symbols.find((symbol) => symbol.phase !== phaseOf(measure));
  if (!stray) return;
  throw refuse(
    `an integral over the ${phaseOf(measure)} uses "${stray.field}" of the ${stray.phase}. Wrap its measure in inPhase('${stray.phase}', ...). The phases meet only on interfaces.`,
  );
}
