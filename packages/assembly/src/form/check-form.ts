import { inputError, unknownName, type WeakForm } from '@slabwise/core';
import { variablesOf } from '@slabwise/expression';
import { NORMALS, SPEED } from './symbols.js';

/** Refuses the mistakes that would otherwise drop a term without a sign. */
export function checkForm(
  { residual, energy = [] }: WeakForm,
  boundaryNames: readonly string[],
  continuous: boolean,
): void {
  const refuse = (message: string): Error => inputError(message, { path: ['equation'] });
  for (const { measure, integrand } of [...residual, ...energy]) {
    if (measure.kind === 'boundary') {
      const unknown = [...measure.on, ...measure.except].find(
        (name) => !boundaryNames.includes(name),
      );
      if (unknown !== undefined) throw refuse(unknownName('boundary', unknown, boundaryNames));
    } else if (
      measure.kind === 'cells' &&
      [...NORMALS, SPEED].some((name) => variablesOf(integrand).has(name))
    ) {
      throw refuse(
        'an integral over cells uses n or speed, which exist only on a boundary. Move that term to one.',
      );
    }
  }
  if (!continuous && !residual.some(({ measure }) => measure.kind === 'faces')) {
    throw refuse(
      'the space is discontinuous, but the form has no integral over faces, so nothing couples the cells. Add one, or use a continuous space.',
    );
  }
}
