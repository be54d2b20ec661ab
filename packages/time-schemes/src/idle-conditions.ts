import type { Warn, WeakForm } from '@slabwise/core';
import { isZero } from '@slabwise/expression';

/** A condition on a boundary that the domain never has is most likely on the wrong name. */
export function warnOfIdleConditions(
  { residual }: WeakForm,
  namesMet: ReadonlySet<string>,
  warn: Warn,
): void {
  for (const { measure, integrand } of residual) {
    if (
      measure.kind !== 'boundary' ||
      isZero(integrand) ||
      measure.on.some((name) => namesMet.has(name))
    )
      continue;
    const message =
      `the condition on ${measure.on.join(', ')} had no effect, because the domain never has that boundary. ` +
      `It has ${[...namesMet].toSorted().join(', ')}. To reach a shape's boundary, give the shape a name.`;
    warn(message, message);
  }
}
