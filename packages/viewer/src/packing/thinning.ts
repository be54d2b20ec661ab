/** More would not make an animation smoother, and each costs the run some time. */
const MOST_FRAMES = 240;
/** Later frames may be larger than the first, so the first plan fills only this share of the room. */
const FIRST_SHARE = 0.8;

/** Which frames are kept so far. It is plain JSON, so that a checkpoint can hold it. */
export interface Selection {
  readonly stride: number;
  readonly kept: readonly (readonly [index: number, size: number])[];
}

export const NO_FRAMES: Selection = { stride: 1, kept: [] };

/** The first slab's frame, the last, and evenly spaced ones between. */
export function isWanted({ stride }: Selection, index: number, count: number): boolean {
  return index === 0 || index === count - 1 || (index + 1) % stride === 0;
}

/**
 * Adds a frame, then widens the stride until those kept and those to come fit the room. The newest
 * frame stays, unless it is too large by itself.
 */
export function select(
  before: Selection,
  [index, size]: readonly [index: number, size: number],
  count: number,
  room: number,
): Selection {
  if (size > room) return { stride: count, kept: before.kept };
  const affordable = Math.max(1, Math.min(MOST_FRAMES, (FIRST_SHARE * room) / size));
  let stride = before.kept.length > 0 ? before.stride : Math.ceil(count / affordable);
  for (let { kept } = before; ; stride *= 2) {
    const toCome = Math.ceil(count / stride) - Math.floor((index + 1) / stride);
    const frames = kept.length + 1 + (index < count - 1 ? toCome : 0);
    const total = kept.reduce((sum, [, one]) => sum + one, (frames - kept.length) * size);
    if (total <= room && frames <= MOST_FRAMES + 2)
      return { stride, kept: [...kept, [index, size]] };
    if (stride >= count) {
      const fits = kept.reduce((sum, [, one]) => sum + one, size) <= room;
      return { stride, kept: [...(fits ? kept : []), [index, size]] };
    }
    kept = kept.filter(([one]) => isWanted({ stride: 2 * stride, kept }, one, Infinity));
  }
}

/** Counted back from the last. */
export function everyNth<Item>(items: readonly Item[], stride: number): Item[] {
  return items.filter((_, k) => (items.length - 1 - k) % stride === 0);
}
