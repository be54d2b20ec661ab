import type { Channel } from './drawing/scene.js';
import type { Frame, FrameField, Range } from './recording.js';

export const AXIS_NAMES = 'xyz';

/** Values that agree to this share of their size get one colour, not those of magnified round-off. */
const LEAST_RELATIVE_SPAN = 1e-9;

/** What can be shown in colour: each scalar, and each vector's magnitude and components. */
export function listChannels(fields: readonly FrameField[]): Channel[] {
  return fields.flatMap(({ name, ranges }, field) => {
    if (ranges.length === 1) return [{ label: name, field }];
    const components = ranges.map((_, component) => ({
      label: `${name} ${componentName(component, ranges.length)}`,
      field,
      component,
    }));
    return [{ label: `|${name}|`, field }, ...components];
  });
}

export function componentName(component: number, count: number): string {
  return count <= AXIS_NAMES.length ? AXIS_NAMES[component] : String(component + 1);
}

/** A range of some width that holds the channel's values in all the frames. */
export function colourRange(frames: readonly Frame[], { field, component }: Channel): Range {
  const ranges = frames.map(({ fields }) => {
    const { ranges: ofComponents, magnitude } = fields[field];
    return (component === undefined && magnitude) || ofComponents[component ?? 0];
  });
  const least = Math.min(...ranges.map(([value]) => value));
  const most = Math.max(...ranges.map(([, value]) => value));
  const size = Math.max(-least, most) || 1;
  return most - least > LEAST_RELATIVE_SPAN * size
    ? [least, most]
    : [least - size / 2, most + size / 2];
}
