import { fieldComponents, hasTwoPhases, phaseOf } from '@slabwise/assembly/internal';
import type { Expression, Phase, WeakForm } from '@slabwise/core';
import { constant } from '@slabwise/expression';

/**
 * What a reported integral may use in a phase: each scalar field by its name, the components of a
 * vector u as ux, uy and uz, and with two phases `inside`, which is 1 or 0.
 */
export function reportVariables(
  form: WeakForm,
  dimension: number,
  phase: Phase = 'inside',
): Map<string, Expression> {
  const nameToValue = new Map<string, Expression>();
  if (hasTwoPhases(form)) nameToValue.set('inside', constant(Number(phase === 'inside')));
  for (const field of form.fields) {
    const isOwn = phaseOf(field) === phase;
    fieldComponents(field, dimension).forEach((value, axis) => {
      const name = field.components === 1 ? field.name : field.name + 'xyz'[axis];
      if (isOwn || !nameToValue.has(name)) nameToValue.set(name, isOwn ? value : constant(0));
    });
  }
  return nameToValue;
}
