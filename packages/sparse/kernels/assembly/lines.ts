// Plain loops over lines of numbers. Offsets count doubles.
import { Numbers } from '../lists';

/** out += weight * values. */
export function addScaled(out: usize, weight: f64, values: usize, count: i32): void {
  for (let k = 0; k < count; k++) Numbers.at(out)[k] += weight * Numbers.at(values)[k];
}

/** The first place that holds zero, or -1. */
export function findZero(values: usize, count: i32): i32 {
  for (let k = 0; k < count; k++) if (Numbers.at(values)[k] === 0) return k;
  return -1;
}
