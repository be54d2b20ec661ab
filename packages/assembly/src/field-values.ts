import type { Field, Point } from '@slabwise/core';
import { constant } from '@slabwise/expression';
import { fieldComponents } from './form/define-equation.js';
import type { Layout } from './layout.js';
import { instantOf, type Phases } from './phases.js';
import { locate } from './places.js';
import { PointValues } from './point-values.js';
import type { State } from './state.js';

/** The fields as users see them: those that share a name are one, which is zero in a phase that lacks it. */
export class FieldValues {
  readonly layout: Layout;
  readonly fields: readonly Pick<Field, 'name' | 'components'>[];
  /** For each phase, all components of those fields, in order. */
  readonly phaseToValues: readonly PointValues[];

  constructor(layout: Layout) {
    const all = layout.byPhase.flatMap(({ fields }) => fields);
    this.layout = layout;
    this.fields = [...new Map(all.map((field) => [field.name, field])).values()];
    this.phaseToValues = layout.byPhase.map((own) => {
      const formulas = this.fields.flatMap(({ name, components }) => {
        const field = own.fields.find((other) => other.name === name);
        return field
          ? fieldComponents(field, layout.mesh.dimension)
          : Array.from({ length: components }, () => constant(0));
      });
      return new PointValues(formulas, own);
    });
  }

  /** In whichever phase holds the point, the inside first. Null if none does. */
  at(phases: Phases, state: State, point: Point): Record<string, number[]> | null {
    for (const [phase, values] of this.phaseToValues.entries()) {
      const place = locate(instantOf(phases, phase), point);
      if (!place) continue;
      const numbers = values.evaluate(state, place, Float64Array.from(point));
      return Object.fromEntries(
        this.fields.map(({ name, components }) => [name, numbers.splice(0, components)]),
      );
    }
    return null;
  }
}
